import type { Language } from './languages.js';
import { textOf } from './lines.js';

const DOCSTRING_START = /^r?"""/;
/** Lines that show a hunk to begin inside a docstring whose opening quotes it does not include. */
const DOCSTRING_MARK =
  /^(?:-{4,}$|>>> |:(?:param|returns?|raises|type)\b|(?:Args|Returns|Raises|Examples?):$|\.\. \w+::)/;

function markDocstrings(texts: readonly string[], lines: readonly string[]): boolean[] {
  const first = texts.find((text) => text.includes('"""') || DOCSTRING_MARK.test(text));
  const start = first !== undefined && !first.includes('"""');
  const inside = { old: start, new: start };
  return texts.map((text, index) => {
    const sign = lines[index]?.[0];
    const before = sign === '-' ? inside.old : inside.new;
    const followsHeader = text !== '"""' || texts[index - 1]?.endsWith(':') || lines[index - 1]?.[0] === '-';
    const opens =
      !before && DOCSTRING_START.test(text) && Boolean(followsHeader) && !/^r?"""[,).]/.test(text);
    const quotes = text.split('"""').length - 1;
    const after = opens ? quotes === 1 : before && quotes === 0;
    if (sign !== '+') inside.old = after;
    if (sign !== '-') inside.new = after;
    return before || opens;
  });
}

/** For each line of a hunk, whether it is nothing but comment or documentation. */
export function markComments(lines: readonly string[], { comment, docstrings }: Language): boolean[] {
  const texts = lines.map((line) => textOf(line).trimStart());
  const inDocstring = docstrings ? markDocstrings(texts, lines) : [];
  return texts.map((text, index) => Boolean(inDocstring[index] || comment?.test(text)));
}
