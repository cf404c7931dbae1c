import { sum } from '../change/budget/share.js';
import { standardType } from '../style/change-types.js';
import type { HouseStyle } from '../style/types.js';
import type { Evidence } from './evidence.js';
import type { Area } from './focus.js';
import type { CommitType } from './idea.js';
import { type Sign, signsOf } from './signs.js';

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

const CODE_TYPES = ['feat', 'fix', 'refactor'] as const;
type Points = readonly [feat: number, fix: number, refactor: number];

const START: Points = [-5, 0, 6];

/** Features grow and get documented; fixes are small and get a test; refactorings shrink or move, and get neither. */
const POINTS: Readonly<Record<Sign, Points>> = {
  newValue: [0, 4, -8],
  presentation: [4, 2, -10],
  oneFile: [0, 4, -3],
  manyFiles: [1, -3, 0],
  large: [0, -3, 0],
  onlyAdds: [4, -1, -2],
  mostlyAdds: [3, 0, -1],
  growsMuch: [5, -4, 0],
  shrinks: [0, -1, 4],
  reshuffles: [-1, -1, 4],
  noNewWords: [0, -4, 2],
  losesWords: [-2, 0, 5],
  newFiles: [8, 0, 0],
  onlyNewApi: [15, -6, 0],
  widerType: [2, -4, 0],
  newCondition: [0, 4, -1],
  newOption: [3, -1, 0],
  dropsImports: [-1, 0, 4],
  deprecates: [0, -3, 5],
  newTests: [1, 4, -7],
  noTests: [-1, 0, 2],
  mostlyTests: [1, 2, -6],
  newDocs: [13, -2, -8],
  documented: [2, -4, 0],
  commented: [0, 5, -2],
  citesBug: [-3, 6, -1],
  notedFix: [-3, 8, -3],
  notedFeature: [5, -3, 0],
  dependencies: [0, -5, 2],
  alsoConfig: [5, -5, 0],
};
/** For a type that all past commits to the same paths had. */
const HISTORY_POINTS = 10;
/** For the type that a branch such as `fix/expiry` names. */
const BRANCH_POINTS = 25;

function shareOf(type: CommitType, { pathTypes }: HouseStyle): number {
  return pathTypes.find(({ name }) => name === type)?.share ?? 0;
}

/** The Conventional Commits types that may fit, the likeliest first. */
export function rankTypes(evidence: Evidence, style: HouseStyle, branch = ''): CommitType[] {
  if (evidence.area !== 'code') {
    const [usual, doubt] = BY_AREA[evidence.area];
    const [learned] = UPKEEP.filter((type) => shareOf(type, style) > doubt).sort(
      (a, b) => shareOf(b, style) - shareOf(a, style),
    );
    return learned && learned !== usual ? [learned, usual] : [usual];
  }
  const earned = [START, ...signsOf(evidence).map((sign) => POINTS[sign])];
  // Some teams call every branch `feature/…`, so that word says nothing.
  const named = branch
    .split('/')
    .slice(0, -1)
    .filter((word) => word !== 'feature')
    .map(standardType);
  return CODE_TYPES.map((type, column) => ({
    type,
    score:
      sum(earned.map((points) => points[column] ?? 0)) +
      HISTORY_POINTS * shareOf(type, style) +
      (named.includes(type) ? BRANCH_POINTS : 0),
  }))
    .sort((a, b) => b.score - a.score)
    .map(({ type }) => type);
}
