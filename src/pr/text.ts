import { isLabel, isSignOff, isTalk } from '../message/chatter.js';
import { parseReply, plainReply } from '../message/reply.js';

export interface PullRequest {
  readonly title: string;
  readonly body: string;
}

const OUTER_FENCE = /^`{3,}(?:markdown|md|text)?$/;
const ANNOUNCEMENT = /pull request|\bPR\b|title/i;

/** Finds the title and description in a reply. The description is Markdown, so its own rules and fences stay. */
export function parsePullRequest(reply: string): PullRequest | undefined {
  const all = plainReply(reply).trimEnd().split('\n');
  const isPreamble = (line: string) =>
    isLabel(line.replace(/^[#* ]+|\*/g, '')) || (isTalk(line) && ANNOUNCEMENT.test(line));
  let lines = all.slice(
    Math.max(
      0,
      all.findIndex((line) => line.trim() && !isPreamble(line.trim())),
    ),
  );
  if (OUTER_FENCE.test(lines[0] ?? '')) {
    const closing = lines.findLastIndex((line) => /^`{3,}$/.test(line));
    lines = lines.slice(1, closing > 0 ? closing : undefined);
  }
  if (isSignOff(lines.at(-1) ?? '')) lines = lines.slice(0, -1);
  const [first = '', ...rest] = lines;
  const [title] = parseReply(first.replace(/^([#* ]*)(?:PR|Pull request) title/i, '$1Title'), {
    complete: true,
  }).messages;
  const body = rest
    .join('\n')
    .trim()
    .replace(/^[*_]{0,2}(?:Description|Body)[*_]{0,2}:[*_]{0,2}\s*/, '');
  return title && body ? { title, body } : undefined;
}

export const formatPullRequest = ({ title, body }: PullRequest) => `${title}\n\n${body}`;
