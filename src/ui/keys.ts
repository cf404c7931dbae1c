import { emitKeypressEvents, type Interface, type Key } from 'node:readline';
import { cancelled } from '../errors.js';

/** Node's own 500 ms, spent waiting for the rest of an escape sequence, would make Esc feel stuck. */
const ESCAPE_WAIT_MS = 40;

export const isQuit = ({ name, ctrl }: Key) =>
  name === 'escape' || (ctrl ? name === 'c' || name === 'd' : name === 'q');

/** Keys pressed during the wait may quit, but must not commit a message that nobody has seen. */
export async function quittable<Result>(work: Promise<Result>): Promise<Result> {
  const { stdin } = process;
  emitKeypressEvents(stdin, { escapeCodeTimeout: ESCAPE_WAIT_MS } as unknown as Interface);
  let onKey = (_text: string, _key: Key) => {};
  const quit = new Promise<never>((_, reject) => {
    onKey = (_text, key) => isQuit(key) && reject(cancelled());
  });
  stdin.setRawMode(true).on('keypress', onKey).resume();
  try {
    return await Promise.race([work, quit]);
  } finally {
    stdin.off('keypress', onKey).setRawMode(false).pause();
  }
}
