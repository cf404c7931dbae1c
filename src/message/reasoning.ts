const TAG_NAMES = '(?:think|thinking|thought|reasoning)';
const OPENING_AT_LINE_START = new RegExp(`^[ \\t]*<${TAG_NAMES}>`, 'im');
const OPENING = new RegExp(`<${TAG_NAMES}>`, 'i');
const CLOSING = new RegExp(`</${TAG_NAMES}>`, 'i');
const MOST_BLOCKS = 50;

/** A message may well be about these tags: "fix: strip a lone </think>". */
function isMention(before: string): boolean {
  const line = before.slice(before.lastIndexOf('\n') + 1);
  return /[`'"]$/.test(line) || OPENING.test(line) || /^\w+(?:\([^()\n]*\))?!?: .* $/.test(line);
}

/** Removes a model's inline reasoning: closed, unclosed, or begun by the server's chat template and only closed. */
export function withoutReasoning(reply: string): string {
  let kept = '';
  let rest = reply;
  for (let block = 0; block < MOST_BLOCKS; block++) {
    const opening = OPENING_AT_LINE_START.exec(rest);
    const closing = CLOSING.exec(rest);
    const end = closing ? closing.index + closing[0].length : rest.length;
    if (opening && opening.index < end) kept += rest.slice(0, opening.index);
    else if (!closing) return kept + rest;
    else if (block > 0 || isMention(rest.slice(0, closing.index))) kept += rest.slice(0, end);
    rest = rest.slice(end);
  }
  return kept;
}
