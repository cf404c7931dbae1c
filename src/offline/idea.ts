export const COMMIT_TYPES = [
  'feat',
  'fix',
  'refactor',
  'perf',
  'style',
  'test',
  'docs',
  'build',
  'ci',
  'chore',
] as const;
export type CommitType = (typeof COMMIT_TYPES)[number];

/** One true thing to say about a change. */
export interface Idea {
  /** Imperative phrases for it, the fullest first. */
  readonly wordings: readonly string[];
  /** From 0 to 1: how well it sums up the change. */
  readonly strength: number;
  /** Set where the idea itself settles the type. */
  readonly type?: CommitType;
  readonly scope?: string;
}

/** No idea at all where no wording applies, so that lists of ideas need no conditions. */
export function idea(
  strength: number,
  wordings: readonly (string | false | undefined)[],
  label: Pick<Idea, 'type' | 'scope'> = {},
): Idea[] {
  const said = wordings.flatMap((wording) => wording || []);
  return said.length > 0 ? [{ strength, wordings: said, ...label }] : [];
}

export function unique<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

export function listOf(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** Ever shorter lists of the names, each saying how many it leaves out. */
export function countedLists(names: readonly string[]): string[] {
  const all = unique(names);
  const shortened = [2, 1].filter((shown) => shown < all.length);
  return [
    ...(all.length > 0 && all.length <= 3 ? [listOf(all)] : []),
    ...shortened.map((shown) => `${all.slice(0, shown).join(', ')} and ${all.length - shown} more`),
  ];
}

/** The first two names, then the first alone: for names in order of importance, where the rest are details. */
export function leadingLists(names: readonly string[]): string[] {
  const all = unique(names);
  return [all.length === 3 ? 3 : 0, 2, 1]
    .filter((shown) => shown > 0 && shown <= all.length)
    .map((shown) => listOf(all.slice(0, shown)));
}

/** A name without its case and separators, so that `scopeEnum` equals `scope-enum`. */
export function simplified(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}

/** As in "add Parser to parser". */
function repeats(phrase: string, place: string): boolean {
  const name = /^(?:in|to|from) (\S+)$/.exec(place)?.[1];
  return name !== undefined && simplified(phrase).split(/[ ,]/).slice(1).includes(simplified(name));
}

/** `verb list` for each list, with `where` while there is room for it. */
export function phrases(verb: string, lists: readonly string[], where = ''): string[] {
  return lists.flatMap((list) => placed(`${verb} ${list}`, where));
}

/** The phrase with each of the places that is known, and then alone. */
export function placed(phrase: string | false | undefined, ...places: readonly string[]): string[] {
  if (!phrase) return [];
  const telling = places.filter((place) => place && !repeats(phrase, place));
  return [...telling.map((place) => `${phrase} ${place}`), phrase];
}
