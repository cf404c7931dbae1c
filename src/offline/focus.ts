import { isCode } from '../change/classify.js';
import type { ChangedFile } from '../change/types.js';
import type { Facts, FileFacts } from '../facts/types.js';

export type Area = 'code' | 'test' | 'docs' | 'build' | 'ci' | 'tooling' | 'other';

/** The files that a change is about, as opposed to those that come along, such as its tests. */
export interface Focus {
  readonly area: Area;
  /** The largest first; never empty. */
  readonly files: readonly FileFacts[];
  /** The changed lines of the whole change, by area. */
  readonly lines: Readonly<Record<Area, number>>;
}

/** How much a changed line says about the purpose of a commit: tests and docs mostly follow the code. */
const WEIGHT: Readonly<Record<Area, number>> = {
  code: 40,
  ci: 6,
  build: 4,
  tooling: 2,
  test: 1.5,
  docs: 1,
  other: 0.5,
};

const ADAPTING_LINES = 25;
const MAX_DATA_LINES = 8;

const RELEASE_NOTES =
  /(?:^|\/)(?:(?:change(?:log|s)|news|history|release[-_]?notes)(?:\.(?:md|rst|txt|adoc))?$|(?:\.changeset|changelog\.d|newsfragments)\/)/i;

/** Source and configuration files that serve the project rather than its users. The first match decides. */
const SUPPORTING: readonly (readonly [Area, RegExp])[] = [
  [
    'ci',
    /^\.(?:github|gitlab)\/(?!ISSUE|PULL|FUNDING|CODEOWNERS|DISCUSSION)|(?:^|\/)\.?renovate(?:rc)?\.json5?$/,
  ],
  [
    'test',
    /(?:^|\/)(?:bench(?:es|marks?)?|playgrounds?|testing|test[-_]?\w*)\/|(?:^|\/)(?:(?:vitest|jest|playwright|karma)\.conf|pytest\.ini|tox\.ini)/,
  ],
  [
    'docs',
    /(?:^|\/)(?:examples?|demos?|samples?|www|website|site)\/|(?:^|\/)(?:mkdocs\.yml|\.readthedocs\.ya?ml)$/,
  ],
  [
    'build',
    /(?:^|\/)(?:tsconfig[\w.-]*\.json|\.(?:npmrc|nvmrc|bazelrc|bazelversion|dockerignore|goreleaser[\w-]*\.ya?ml)|Taskfile\.ya?ml|(?:docker-)?compose\.ya?ml|MANIFEST\.in|rust-toolchain[\w.]*|[\w.-]+\.config[\w.-]*\.[cm]?[jt]s)$|\.(?:nix|m4)$|^(?:devbox\.json|\.?mise\.toml|\.tool-versions|\.(?:node|python)-version)$/,
  ],
  [
    'tooling',
    /(?:^|\/)(?:scripts?|tools|hack|xtask|\.[\w-]+)\/|^(?:(?:dev)?tasks|noxfile|[Gg](?:ulp|runt)file|magefile)\./,
  ],
];

export function sizeOf({ file }: FileFacts): number {
  return file.additions + file.deletions;
}

export function isReleaseNotes(path: string): boolean {
  return RELEASE_NOTES.test(path);
}

function areaOfPath({ kind, path }: ChangedFile): Area {
  if (kind === 'test' || kind === 'docs' || kind === 'ci') return kind;
  if (path.endsWith('.log')) return 'other';
  if (kind === 'generated' || kind === 'vendored') return 'other';
  // Below `src`, a folder called `tools` or `examples` is part of the product.
  const outer = path.slice(-300).replace(/(?<=(?:^|\/)(?:src|lib|internal|pkg)\/).*\//, '');
  const supporting = SUPPORTING.find(([, pattern]) => pattern.test(outer))?.[0];
  if (kind === 'lock' || kind === 'build')
    return supporting === 'docs' || supporting === 'test' ? supporting : 'build';
  return supporting ?? (kind === 'source' ? 'code' : 'other');
}

/** Files that tools write, or that change with every commit, count next to nothing however large they are. */
function isIncidental({ file: { kind, path }, only }: FileFacts): boolean {
  return ['lock', 'generated', 'vendored'].includes(kind) || isReleaseNotes(path) || only === 'whitespace';
}

/** The changed lines of a file by area: a source file may also hold tests and documentation. */
function sharesOf(facts: FileFacts): (readonly [Area, number])[] {
  const area = areaOfPath(facts.file);
  if (isIncidental(facts)) return [[area, 0.001]];
  // Snapshots and sample data are as long as the program's output happens to be.
  if (area === 'test' && !isCode(facts.file.path))
    return [[area, Math.min(MAX_DATA_LINES, sizeOf(facts) || 1)]];
  const { code, comment, test } = facts.lineCounts;
  if (area !== 'code' || !facts.complete || code + comment + test === 0)
    return [[area, Math.max(1, sizeOf(facts))]];
  return [
    ['code', code],
    ['docs', comment],
    ['test', test],
  ];
}

export function findFocus(facts: Facts): Focus {
  const lines = { code: 0, test: 0, docs: 0, build: 0, ci: 0, tooling: 0, other: 0 };
  const shares = facts.files.flatMap((file) => sharesOf(file).map(([area, size]) => ({ file, area, size })));
  for (const { area, size } of shares) lines[area] += size;
  const stated = facts.files.filter(({ file }) => file.kind === 'build');
  const upgrades = stated.some(({ dependencies }) => dependencies.some(({ from, to }) => from && to));
  // An upgrade outweighs the few lines of code that adapt to it, unless new tests show new behaviour.
  const bonus = upgrades && lines.test < 5 ? ADAPTING_LINES * WEIGHT.code : 0;
  const weight = (area: Area) =>
    lines[area] * WEIGHT[area] + (area === 'build' && lines.build > 0 ? bonus : 0);
  const area = shares.reduce<Area>(
    (best, next) => (weight(next.area) > weight(best) ? next.area : best),
    'other',
  );
  const own = shares.filter((share) => share.area === area && share.size > 0).sort((a, b) => b.size - a.size);
  const telling = own.filter(({ file }) => !isIncidental(file));
  return { area, lines, files: (telling.length > 0 ? telling : own).map(({ file }) => file) };
}
