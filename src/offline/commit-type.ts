import { isDeclaration } from '../facts/extract.js';
import type { HouseStyle } from '../style/types.js';
import { type Evidence, findIn } from './evidence.js';
import { type Area, isReleaseNotes } from './focus.js';
import { type CommitType, sum } from './idea.js';

const CONDITION = /\bif\b|&&|\|\|/;
const UPKEEP = ['build', 'ci', 'test', 'docs', 'chore'] as const;

/** The type of a change that leaves the product's code alone, and how much history it takes to overrule it. */
const BY_AREA: Readonly<Record<Exclude<Area, 'code'>, readonly [CommitType, number]>> = {
  test: ['test', 1],
  docs: ['docs', 1],
  ci: ['ci', 0.8],
  build: ['build', 0.8],
  tooling: ['build', 0.4],
  other: ['chore', 0.3],
};

function signsOf({ facts, files, lines, clues }: Evidence) {
  const [added, removed] = [clues.added.length, clues.removed.length];
  const conditions = (side: readonly string[]) => side.filter((line) => CONDITION.test(line)).length;
  const growth = (kind: string) =>
    sum(
      facts.files.map(({ file }) =>
        file.kind === kind && !isReleaseNotes(file.path) ? file.additions - file.deletions : 0,
      ),
    );
  const fileGrowth = sum(files.map(({ file }) => file.additions - file.deletions));
  // Where content is withheld or cut, git's counts are all there is.
  const net = clues.complete ? added - removed : fileGrowth;
  const size = clues.complete
    ? added + removed
    : sum(files.map(({ file }) => file.additions + file.deletions));
  return {
    oneFile: files.length === 1,
    manyFiles: files.length > 3,
    large: size > 80,
    onlyAdds: size > 0 && net === size,
    mostlyAdds: net >= 5 && net * 2 > size,
    grows: net >= 10,
    growsMuch: net >= 30,
    shrinks: net < 0,
    rewrites: size > 10 && net * 6 < size,
    reshuffles: clues.moved > 0.3 || facts.moves.length + facts.renames.length > 0,
    noNewWords: clues.complete && clues.gained.size <= 1,
    newFiles: files.every(({ file }) => file.status === 'added'),
    newApi: findIn(files, 'added', (item) => isDeclaration(item) && item.exported).count > 0,
    widerType: net > 0 && findIn(files, 'changed', ({ kind }) => kind === 'type').count > 0,
    newCondition: conditions(clues.added) > conditions(clues.removed),
    newTests: growth('test') > 3 || findIn(facts.files, 'added', ({ kind }) => kind === 'test').count > 0,
    newDocs: growth('docs') > 0,
    documented: lines.docs > 5,
  };
}

type Points = readonly [feat: number, fix: number, refactor: number];

const START: Points = [0, 2, 6];

/** Features grow and get documented; fixes are small and get a test; refactorings shrink or move, and get neither. */
const POINTS: readonly (readonly [keyof ReturnType<typeof signsOf>, Points])[] = [
  ['oneFile', [0, 4, 0]],
  ['manyFiles', [0, -1, 1]],
  ['large', [0, -2, 0]],
  ['onlyAdds', [2, 0, -1]],
  ['mostlyAdds', [3, 0, 0]],
  ['grows', [2, 0, -1]],
  ['growsMuch', [2, -1, 0]],
  ['shrinks', [0, 0, 3]],
  ['rewrites', [0, 0, 2]],
  ['reshuffles', [0, 0, 2]],
  ['noNewWords', [0, 0, 2]],
  ['newFiles', [6, 0, 0]],
  ['newApi', [2, -1, 0]],
  ['widerType', [2, 0, 0]],
  ['newCondition', [0, 1, -3]],
  ['newTests', [0, 2, -6]],
  ['newDocs', [6, 0, -2]],
  ['documented', [1, -3, 0]],
];
/** For a type that all past commits to the same paths had. */
const HISTORY_POINTS = 3;

function shareOf(type: CommitType, { pathTypes }: HouseStyle): number {
  return pathTypes.find(({ name }) => name === type)?.share ?? 0;
}

/** The Conventional Commits types that may fit, the likeliest first. */
export function rankTypes(evidence: Evidence, style: HouseStyle): CommitType[] {
  if (evidence.area !== 'code') {
    const [usual, doubt] = BY_AREA[evidence.area];
    const [learned] = UPKEEP.filter((type) => shareOf(type, style) > doubt).sort(
      (a, b) => shareOf(b, style) - shareOf(a, style),
    );
    return learned && learned !== usual ? [learned, usual] : [usual];
  }
  const signs = signsOf(evidence);
  const earned = [START, ...POINTS.filter(([sign]) => signs[sign]).map(([, points]) => points)];
  return (['feat', 'fix', 'refactor'] as const)
    .map((type, column) => ({
      type,
      score: sum(earned.map((points) => points[column] ?? 0)) + HISTORY_POINTS * shareOf(type, style),
    }))
    .sort((a, b) => b.score - a.score)
    .map(({ type }) => type);
}
