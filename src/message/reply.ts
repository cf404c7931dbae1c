import { printable } from '../text/printable.js';
import { hasCommitType, isReview, isTalk } from './chatter.js';
import { comparable, partsOf } from './parts.js';
import { withoutReasoning } from './reasoning.js';
import { unwrap } from './unwrap.js';

const SEPARATOR = /^[ \t]*-{3,}[ \t]*$/m;
const MOST_PARTS = 50;
const LONGEST_SUBJECT = 200;
const LONGEST_MESSAGE = 8000;
const MACHINE_OUTPUT =
  /^(?:[{[]\s*(?:["{[]|$)|<[!/?a-z][^>]*>$|<(?:!doctype|html)|diff --git |@@ -\d|[-+]{3} [ab]\/|data: ?[{[]|(?:Error|ERROR): |Traceback )/i;

export interface ParsedReply {
  readonly messages: readonly string[];
  /** Why there is none, worded to follow "the reply". */
  readonly problem?: string;
}

export interface ReplyContext {
  /** The reply ended properly. Otherwise the text after its last separator may be half a message. */
  readonly complete: boolean;
  /** Subjects of past commits that the prompt showed. */
  readonly oldSubjects?: readonly string[];
}

function problemWith(message: string, oldSubjects: ReadonlySet<string>): string | undefined {
  const { subject } = partsOf(message);
  // A project may well have an area named "error".
  const isMachineOutput = MACHINE_OUTPUT.test(subject) && !subject.startsWith('error: ');
  if (!/\p{L}/u.test(subject) || isMachineOutput || isTalk(subject)) return 'holds no commit message';
  if (subject.endsWith('?') && !hasCommitType(subject)) return 'is a question, not a commit message';
  if (subject.length > LONGEST_SUBJECT || message.length > LONGEST_MESSAGE)
    return 'is prose, not a commit message';
  if (oldSubjects.has(comparable(subject))) return `repeats the subject of an earlier commit, "${subject}"`;
  return undefined;
}

/** The reply without reasoning, terminal escapes or carriage returns. */
export function plainReply(reply: string): string {
  return withoutReasoning(printable(reply.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'))).trimStart();
}

/** Finds the commit messages in what a model wrote. */
export function parseReply(reply: string, { complete, oldSubjects = [] }: ReplyContext): ParsedReply {
  const text = plainReply(reply);
  // Until its line ends, "---" may still turn out to be the start of something else.
  const parts = (complete ? text : text.slice(0, text.lastIndexOf('\n') + 1)).split(SEPARATOR, MOST_PARTS);
  if (!complete) parts.pop();
  const old = new Set(oldSubjects.map(comparable));
  const opensAsReview = isReview(
    text
      .slice(0, LONGEST_SUBJECT)
      .split('\n')[0]
      ?.replace(/^[#* ]+|\*\*/g, '') ?? '',
  );
  const candidates = parts
    .filter((part) => part.length <= LONGEST_MESSAGE * 2)
    .flatMap(unwrap)
    .filter((message) => !opensAsReview || hasCommitType(message));
  const problems = candidates.map((message) => problemWith(message, old));
  const messages = candidates.filter((_, index) => problems[index] === undefined);
  if (messages.length > 0) return { messages };
  return { messages, problem: problems[0] ?? (text.trim() ? 'holds no commit message' : 'is empty') };
}
