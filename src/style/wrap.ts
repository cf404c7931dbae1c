import { isTrailer } from './message.js';

const BULLET = /^ {0,3}(?:[-*+•]|\d{1,3}[.)]) +/;
/** Inline code stays on one line, unless it is too long to be a name or a short call. */
const WORD = /(?:`[^`]{1,60}`|\S)+/g;

/** At the start of a line, these would turn into a comment, a list item, a separator or a trailer. */
const mayStartLine = (word: string) => !/^(?:[#;]|(?:[-*+]+|\d+[.)])$)/.test(word) && !isTrailer(`${word} `);

function fill(text: string, width: number): string[] {
  const lead = BULLET.exec(text)?.[0] ?? '';
  const chunks: string[] = [];
  for (const word of text.slice(lead.length).match(WORD) ?? []) {
    chunks.push(chunks.length === 0 || mayStartLine(word) ? word : `${chunks.pop()} ${word}`);
  }
  const lines: string[] = [];
  for (const chunk of chunks) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(lead + chunk);
    else if (last.length + 1 + chunk.length > width) lines.push(' '.repeat(lead.length) + chunk);
    else lines[lines.length - 1] = `${last} ${chunk}`;
  }
  return lines;
}

interface Block {
  readonly lines: string[];
  readonly verbatim: boolean;
}

/** Paragraphs and list items, apart from what must stay as it is: code, quotes, tables and trailers. */
function blocksOf(prose: string): Block[] {
  const blocks: Block[] = [];
  let fenced = false;
  for (const line of prose.split('\n')) {
    const fence = /^ {0,3}(?:```|~~~)/.test(line);
    const verbatim =
      fenced || fence || !line.trim() || /^(?: {4}|\t|[>|$] |\[\d+\]:? )/.test(line) || isTrailer(line);
    if (fence) fenced = !fenced;
    const last = blocks.at(-1);
    if (last && !last.verbatim && !verbatim && !BULLET.test(line)) last.lines.push(line);
    else blocks.push({ lines: [line], verbatim });
  }
  return blocks;
}

/** Refills the paragraphs that have a line over `width` which could be broken, and leaves the rest alone. */
export function wrapProse(prose: string, width: number): string {
  const tooLong = (line: string) => line.length > width && fill(line, width).length > 1;
  return blocksOf(prose)
    .flatMap(({ lines, verbatim }) =>
      !verbatim && lines.some(tooLong) ? fill(lines.join(' '), width) : lines,
    )
    .join('\n');
}
