import type { Hunk } from '../change/types.js';

/** Each with its line feed, if it has one. */
function linesOf(content: Buffer): string[] {
  return content.toString('latin1').split(/(?<=\n)/);
}

/**
 * `before` with only these hunks applied, in order. The hunks give positions alone: their text is
 * redacted and decoded, so every byte comes from one of the two versions.
 */
export function withHunks(before: Buffer, after: Buffer, hunks: readonly Hunk[]): Buffer {
  const [oldLines, newLines] = [linesOf(before), linesOf(after)];
  let result = '';
  let next = 0;
  for (const { oldStart, newStart, lines } of hunks) {
    const countWithout = (sign: string) => lines.filter((line) => line[0] !== sign).length;
    result += oldLines.slice(next, oldStart - 1).join('');
    result += newLines.slice(newStart - 1, newStart - 1 + countWithout('-')).join('');
    next = oldStart - 1 + countWithout('+');
  }
  return Buffer.from(result + oldLines.slice(next).join(''), 'latin1');
}
