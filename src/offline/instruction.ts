import { COMMIT_TYPES, type CommitType } from './idea.js';

/** What the writer can do about a request such as "shorter" or "make it a fix". */
export interface Wishes {
  readonly shorter: boolean;
  readonly body?: boolean;
  readonly type?: CommitType;
  readonly scope?: string;
  /** The request's words, lower-cased: ideas that name one of them come first. */
  readonly words: ReadonlySet<string>;
}

const SYNONYMS: Readonly<Record<string, string>> = {
  feature: 'feat',
  bugfix: 'fix',
  refactoring: 'refactor',
};
const FILLER = /^(?:add|and|the|update|from|with|about|mention|more|make|use)$/;

function typeIn(text: string): CommitType | undefined {
  const named =
    /(?:^|\b(?:type|as|is|it's|its|it|use)(?: an?)? )(\w+)(?=$|[,:.(]| type\b| not\b| instead\b)/g;
  const words = [...text.matchAll(named)].map(([, word = '']) => SYNONYMS[word] ?? word);
  return COMMIT_TYPES.find((type) => words.includes(type));
}

export function readWishes(instruction = ''): Wishes {
  const typed = instruction.slice(0, 500).trim();
  const text = typed.toLowerCase();
  const noBody =
    /\b(?:no|without|drop|remove)(?: an?| the)? body\b|\b(?:one|single)[ -]line|\bsubject only\b/.test(text);
  const body = /\b(?:body|longer|details?|detailed|explain)\b/.test(text);
  const shorter = /\b(?:short(?:er|en)?|brief(?:er)?|concise|terse)\b/.test(text);
  return {
    shorter,
    body: noBody || (shorter && !body) ? false : body || undefined,
    type: typeIn(text),
    scope: /\bscope(?: is| to|:|=)? ?["'`]?(?<=[ :="'`])([\w./-]+)/i.exec(typed)?.[1],
    words: new Set(text.match(/[\w.$-]{3,}/g)?.filter((word) => !FILLER.test(word))),
  };
}
