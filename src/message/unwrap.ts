// Takes the packaging off one part of a reply: preamble, fences, numbering, labels, quotes and sign-off.
import {
  announcesMessage,
  hasCommitType,
  isLabel,
  isReview,
  isSignOff,
  isTalk,
  withoutLabel,
} from './chatter.js';

type Lines = readonly string[];

const FENCE = /^\s*(?:`{3,}|~{3,})([\w-]*)$/;
const NUMBER = /^[*_]{0,2}\(?\d{1,2}[.)][*_]{0,2} +/;
const BULLET = /^[-*•] +/;
const WRAPPERS = ['```', '**', '__', '`', '"', "'", '“”', '*'];

/** Only a pair around the whole text: in "`a` replaces `b`" the marks belong to the message. */
function withoutWrapper(text: string): string {
  for (const wrapper of WRAPPERS) {
    const [open, close] = wrapper === '“”' ? ['“', '”'] : [wrapper, wrapper];
    if (text.length <= open.length * 2 || !text.startsWith(open) || !text.endsWith(close)) continue;
    const inner = text.slice(open.length, -close.length);
    const isQuote = `"'“`.includes(open);
    if (!inner.includes(close) || (isQuote && hasCommitType(inner))) return inner.trim();
  }
  return text;
}

function bareSubject(line: string): string {
  const unmarked = withoutWrapper(line.trim().replace(/^(?:#{1,6}|>) +/, ''));
  const subject = withoutWrapper(
    withoutWrapper(withoutLabel(unmarked.replace(NUMBER, '').replace(BULLET, ''))),
  );
  return subject.replace(/^\*\*([^*]{1,60}?)(?::\*\*|\*\*:)/, '$1:');
}

/** Empty if the talk is not followed by a message, as in a refusal or a code review. */
function withoutPreamble(lines: Lines): Lines {
  const bare = lines.map(bareSubject);
  const start = bare.findIndex(
    (line, index) => FENCE.test(lines[index] ?? '') || (line && !isLabel(line) && !isTalk(line)),
  );
  if (start === -1) return [];
  const preamble = bare.slice(0, start).filter(Boolean);
  const last = preamble.at(-1);
  if (last === undefined) return lines.slice(start);
  if (!preamble.some(isReview) && (announcesMessage(last) || FENCE.test(lines[start] ?? '')))
    return lines.slice(start);
  const typed = bare.findIndex(hasCommitType);
  return typed === -1 ? [] : lines.slice(typed);
}

/** The content of each fenced block. One that names a language inside another is part of a body. */
function fencedBlocks(lines: Lines): Lines[] {
  const blocks: string[][] = [];
  let depth = 0;
  for (const line of lines) {
    const fence = FENCE.exec(line);
    const opens = fence !== null && (depth === 0 || fence[1] !== '');
    if (fence && !opens) depth--;
    if (depth > 0) blocks.at(-1)?.push(line);
    else if (opens) blocks.push([]);
    if (opens) depth++;
  }
  return blocks;
}

/** When one fence wraps several messages, the last of them is left with its closing line. */
function beforeStrayFence(lines: Lines): Lines {
  const fences = lines.flatMap((line, index) => (FENCE.test(line) ? [index] : []));
  return fences.length % 2 === 1 ? lines.slice(0, fences.at(-1)) : lines;
}

/** Tells the lines that start a message, where a model has listed several without separators. */
function listItemTest(lines: Lines): (line: string) => boolean {
  const [first = ''] = lines;
  if (NUMBER.test(first)) return (line) => NUMBER.test(line);
  if (BULLET.test(first)) return (line) => BULLET.test(line);
  if (lines.every((line) => !line || hasCommitType(bareSubject(line)))) return (line) => line !== '';
  return (line) => /^[#*_ ]*(?:option|suggestion|message|alternative) #?\d{1,2}(?:[:*_]|$)/i.test(line);
}

function listItems(lines: Lines): Lines[] {
  const startsItem = listItemTest(lines);
  const items: string[][] = [];
  for (const line of lines) {
    if (items.length === 0 || startsItem(line)) items.push([]);
    items.at(-1)?.push(line);
  }
  return items;
}

function toMessage(item: Lines): string {
  const signOff = item.findIndex((line, index) => index > 0 && isSignOff(line.replace(/^[*_(]+/, '')));
  const lines = withoutWrapper((signOff === -1 ? item : item.slice(0, signOff)).join('\n').trim()).split(
    '\n',
  );
  const [first = '', ...rest] = withoutPreamble(lines);
  const marker = NUMBER.exec(first) ?? BULLET.exec(first);
  const listIndent = new RegExp(`^ {0,${marker?.[0].length ?? 0}}`);
  const body = rest
    .map((line) => line.replace(listIndent, ''))
    .join('\n')
    .replace(/^\n+/, '')
    .replace(/^[*_]{0,2}(?:Body|Description)[*_]{0,2}:[*_]{0,2}\s*/, '');
  return `${bareSubject(first)}\n\n${body}`.trim();
}

/** The candidate messages in the text between two separators. A clean message comes back as it is. */
export function unwrap(part: string): string[] {
  const lines = withoutPreamble(part.split('\n').map((line) => line.trimEnd()));
  const blocks = FENCE.test(lines[0] ?? '') ? fencedBlocks(lines) : [beforeStrayFence(lines)];
  return blocks.flatMap(listItems).map(toMessage).filter(Boolean);
}
