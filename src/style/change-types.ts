/** Each Conventional Commits type with the other names that repositories give it. */
const NAMES: Readonly<Record<string, readonly string[]>> = {
  feat: ['feature', 'features', 'enh', 'enhancement'],
  fix: ['bugfix', 'bug', 'hotfix', 'fixes'],
  docs: ['doc', 'documentation'],
  style: ['sty'],
  refactor: ['ref', 'refact', 'refactoring', 'cln', 'cleanup'],
  perf: ['performance'],
  test: ['tests', 'tst'],
  build: ['bld', 'deps'],
  ci: [],
  chore: ['maint', 'mnt', 'chores', 'misc'],
  revert: [],
};

export const STANDARD_TYPES = Object.keys(NAMES);

const STANDARD_BY_NAME = new Map(
  Object.entries(NAMES).flatMap(([type, names]) => [type, ...names].map((name) => [name, type] as const)),
);

/** The Conventional Commits type that `name` stands for. */
export function standardType(name: string): string | undefined {
  return STANDARD_BY_NAME.get(name.toLowerCase());
}

/** Names like `docs` and `test` may as well be areas; these never are. */
export function isOnlyAType(name: string): boolean {
  return /^(?:feat|feature|fix|bugfix|hotfix|chore|refactor)$/i.test(name);
}
