import type { Facts, FileFacts } from '../facts/types.js';
import type { Focus } from './idea.js';

/** How much a changed line says about the purpose of a commit: tests and docs mostly follow the code. */
const WEIGHT: Readonly<Record<Focus['area'], number>> = {
  code: 60,
  ci: 5,
  build: 4,
  test: 1,
  docs: 1,
  other: 0.5,
};
const RELEASE_NOTES =
  /(?:^|\/)(?:change(?:log|s)|news|history|release[-_]?notes|\.changeset|changelog\.d|newsfragments)(?:\.\w+$|$|\/)/i;

export function sizeOf({ file }: FileFacts): number {
  return file.additions + file.deletions;
}

export function isReleaseNotes(path: string): boolean {
  return RELEASE_NOTES.test(path);
}

function areaOf({ file, only }: FileFacts): Focus['area'] {
  switch (file.kind) {
    case 'source':
      return only === 'comments' ? 'docs' : 'code';
    case 'lock':
      return 'build';
    case 'test':
    case 'docs':
    case 'build':
    case 'ci':
      return file.kind;
    default:
      return 'other';
  }
}

/** Files that tools write, or that change with every commit, count next to nothing however large they are. */
function bulkOf(facts: FileFacts): number {
  const { kind, path } = facts.file;
  const incidental = ['lock', 'generated', 'vendored'].includes(kind) || isReleaseNotes(path);
  return incidental || facts.only === 'whitespace' ? 0.001 : Math.max(1, sizeOf(facts));
}

export function findFocus(facts: Facts): Focus {
  const totals = new Map<Focus['area'], number>();
  for (const file of facts.files) {
    const area = areaOf(file);
    totals.set(area, (totals.get(area) ?? 0) + bulkOf(file) * WEIGHT[area]);
  }
  const [[area] = ['other' as const]] = [...totals].sort((a, b) => b[1] - a[1]);
  const files = facts.files.filter((file) => areaOf(file) === area).sort((a, b) => bulkOf(b) - bulkOf(a));
  const telling = files.filter((file) => bulkOf(file) >= 1);
  return { area, files: telling.length > 0 ? telling : files };
}
