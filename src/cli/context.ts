import type { Host } from '../host.js';

/** What a command gets besides its arguments. */
export interface Context extends Host {
  /** Both stdin and stderr are terminals that can show a prompt. */
  readonly onTerminal: boolean;
  /** stdout is a terminal, where the user has also seen what git printed. */
  readonly printsToTerminal: boolean;
  /** Writes a line of the result to stdout, with terminal escapes removed. */
  print(text: string): void;
  printJson(document: unknown): void;
  /** Fails with a usage error past `limitBytes`, and when stdin is a terminal. */
  readStdin(limitBytes: number): Promise<Buffer>;
}
