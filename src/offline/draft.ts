import { standardType } from '../style/change-types.js';
import { draftPrefix, isInFormat, parseSubject } from '../style/subject.js';
import type { HouseStyle } from '../style/types.js';
import { leadingVerb } from '../style/verbs.js';
import { printable, printableLine } from '../text/printable.js';
import { COMMIT_TYPES, type CommitType } from './idea.js';

/** The author's own words. Every part is empty without a draft. */
export interface Draft {
  /** What starts its first line and must start every subject, such as `fix(auth): `. */
  readonly prefix: string;
  /** The rest of its first line. */
  readonly description: string;
  readonly body: string;
  /** Description and body together. */
  readonly text: string;
  /** The type that its prefix or its words give away. */
  readonly type?: CommitType;
}

const TELLING_WORDS: readonly (readonly [CommitType, RegExp])[] = [
  ['docs', /^(?:document|describe)\b/i],
  ['fix', /^(?:fix(?:e[sd])?|correct|prevent|repair)\b(?!.*\b(?:typos?|docs|readme|tests?|ci)\b)/i],
  ['refactor', /^(?:refactor|simplify|extract|restructure|clean ?up)\b(?!.*\b(?:docs|readme|tests?|ci)\b)/i],
];

export function readDraft(draft: string | undefined, style: HouseStyle): Draft {
  const [first = '', ...rest] = printable(draft ?? '')
    .trim()
    .split('\n');
  const line = printableLine(first).trim();
  const parts = parseSubject(line, style);
  const kept = draftPrefix(line, style);
  const prefix = kept ?? (isInFormat(parts, style) ? parts.prefix : '');
  const typed = line.slice(prefix.length).trim();
  const verb = leadingVerb(typed);
  // "Fixed the crash" becomes an order, which the house mood is made from. In "Tests fail" it is no verb.
  const description = verb?.mood === 'past' && style.mood ? typed.replace(/^\w+/, verb.verb) : typed;
  const named = standardType(/^\w+/.exec(kept ?? '')?.[0] ?? '');
  const body = rest.join('\n').trim();
  return {
    prefix,
    description,
    body,
    text: [typed, body].filter(Boolean).join('\n\n'),
    type:
      COMMIT_TYPES.find((type) => type === named) ??
      TELLING_WORDS.find(([, words]) => words.test(typed.slice(0, 200)))?.[0],
  };
}
