// Two V8 flags. Each is set only once it matters: after any change of flags, V8 refuses the
// compiled code that Node keeps for its own modules, and those still to be loaded get slow.
import { subscribe } from 'node:diagnostics_channel';
import { LARGE_OUTPUT_CHANNEL } from '../git/process.js';

function setFlagAt(channel: string, flag: string): void {
  subscribe(channel, () => process.getBuiltinModule('node:v8').setFlagsFromString(flag));
}

export function tuneEngine(): void {
  // Optimising undici's WebAssembly parser takes longer than any reply takes to read, and would delay the exit.
  setFlagAt('undici:client:beforeConnect', '--liftoff-only');
  // While a large patch streams by, V8 would grow its young heap by 30 MB and be no faster for it.
  setFlagAt(LARGE_OUTPUT_CHANNEL, '--semi-space-growth-factor=1');
}
