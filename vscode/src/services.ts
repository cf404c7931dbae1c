import type { Keys } from './keys.js';
import type { Notices } from './notices.js';

/** What every command is given. */
export interface Services {
  readonly notices: Notices;
  readonly keys: Keys;
  /** Aborted when the extension is shut down. */
  readonly signal: AbortSignal;
}
