import type { FileReader } from './patch/parser.js';

const CONTEXT = 3;
/** How far to look for the point where two versions agree again. */
const LOOKAHEAD = 200;

/** How many lines of each side to skip to reach the nearest line that they share. */
function nextAgreement(before: readonly string[], after: readonly string[]): [number, number] {
  let nearest: [number, number] = [before.length, after.length];
  const firstAt = new Map(after.map((line, index) => [line, index] as const).reverse());
  before.forEach((line, removed) => {
    const added = line.trim() ? firstAt.get(line) : undefined;
    if (added !== undefined && removed + added < nearest[0] + nearest[1]) nearest = [removed, added];
  });
  return nearest;
}

function signedLines(before: readonly string[], after: readonly string[]): string[] {
  const lines: string[] = [];
  let [old, now] = [0, 0];
  while (old < before.length || now < after.length) {
    if (before[old] === after[now]) {
      lines.push(` ${before[old++]}`);
      now++;
      continue;
    }
    const [removed, added] = nextAgreement(
      before.slice(old, old + LOOKAHEAD),
      after.slice(now, now + LOOKAHEAD),
    );
    lines.push(...before.slice(old, old + removed).map((line) => `-${line}`));
    lines.push(...after.slice(now, now + added).map((line) => `+${line}`));
    [old, now] = [old + removed, now + added];
  }
  return lines;
}

/** A correct diff, though not always the shortest, for text that git takes to be binary. */
export function diffLines(before: readonly string[], after: readonly string[], reader: FileReader): void {
  const lines = signedLines(before, after);
  let [oldStart, newStart, inHunk] = [1, 1, false];
  lines.forEach((line, index) => {
    const shown = lines
      .slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1)
      .some((near) => near[0] !== ' ');
    if (shown && !inHunk) reader.hunk({ oldStart, newStart, context: '' });
    if (shown) reader.line(line);
    inHunk = shown;
    if (line[0] !== '+') oldStart++;
    if (line[0] !== '-') newStart++;
  });
  reader.end();
}
