import { setFlagsFromString } from 'node:v8';
import { translateAicommit } from './aicommit.js';
import type { Context } from './context.js';
import { reportFailure } from './failure.js';
import { parseCommandLine } from './parse.js';
import { processContext } from './process-context.js';
import { rootCommand } from './table/root.js';

// Optimising undici's WebAssembly parser takes longer than any reply takes to read, and would delay the exit.
setFlagsFromString('--liftoff-only');
// While a large patch streams by, V8 would grow its young heap by 30 MB and be no faster for it.
setFlagsFromString('--semi-space-growth-factor=1');

async function main(argv: readonly string[]): Promise<number> {
  // Until the command line is parsed this is a guess, so that a usage error is JSON too.
  let json = argv.includes('--json');
  let verbose = false;
  let context: Context | undefined;
  try {
    const parsed = parseCommandLine(rootCommand, translateAicommit(argv));
    if (!parsed) return 0;
    json = parsed.invocation.flags.json === true;
    verbose = parsed.invocation.flags.verbose === true;
    context = processContext(verbose);
    const handler = await parsed.definition.load?.();
    return (await handler?.(parsed.invocation, context)) ?? 0;
  } catch (error) {
    return reportFailure(error, { json, verbose, interrupted: context?.signal.aborted === true });
  }
}

// A reader that has gone, as with `| head`, must not stop a commit half-way.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
// Past a file size limit a write must fail with an error. write-file-atomic would let the signal end the process.
process.on('SIGXFSZ', () => {});

process.exitCode = await main(process.argv.slice(2));
