import type { FileFacts } from '../facts/types.js';

export type CommitType = 'feat' | 'fix' | 'refactor' | 'style' | 'test' | 'docs' | 'build' | 'ci' | 'chore';

/** One true thing to say about a change. */
export interface Idea {
  /** Imperative phrases for it, the fullest first. */
  readonly wordings: readonly string[];
  /** Set where the idea itself settles the type. */
  readonly type?: CommitType;
  readonly scope?: string;
}

/** The files that a change is about, as opposed to those that come along, such as its tests. */
export interface Focus {
  readonly area: 'code' | 'test' | 'docs' | 'build' | 'ci' | 'other';
  /** The largest first; never empty. */
  readonly files: readonly FileFacts[];
}

export function idea(
  wordings: readonly (string | false | undefined)[],
  rest: Omit<Idea, 'wordings'> = {},
): Idea[] {
  const said = wordings.filter((wording) => typeof wording === 'string');
  return said.length > 0 ? [{ wordings: said, ...rest }] : [];
}

export function unique<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

export function listOf(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** Ever shorter lists of the names; one that leaves some out says so. None without names. */
export function listings(names: readonly string[]): string[] {
  const all = unique(names);
  if (all.length < 2) return all;
  const shortened = [2, 1].filter((shown) => shown < all.length);
  return [
    ...(all.length <= 3 ? [listOf(all)] : []),
    ...shortened.map((shown) => `${all.slice(0, shown).join(', ')} and ${all.length - shown} more`),
  ];
}

/** `verb names`, with `where` while there is room for it. */
export function phrases(verb: string, names: readonly string[], where = ''): string[] {
  return listings(names).flatMap((list) => [
    ...(where ? [`${verb} ${list} ${where}`] : []),
    `${verb} ${list}`,
  ]);
}
