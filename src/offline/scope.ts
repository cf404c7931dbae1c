import { allowsScope } from '../style/commitlint/apply.js';
import type { HouseStyle } from '../style/types.js';
import type { Evidence } from './evidence.js';
import type { Area } from './focus.js';
import { simplified } from './idea.js';
import { moduleName, placeOf, tellingNames } from './names.js';

const MAX_FILES = 50;
/** A scope on this share of all subjects needs no path to spell it. */
const COMMON_SHARE = 0.15;

/** What repositories that write `area: subject` call the parts that are not their product. */
const USUAL_NAMES: Partial<Record<Area, readonly string[]>> = {
  ci: ['ci'],
  docs: ['docs', 'doc'],
  test: ['tests', 'test'],
  build: ['build'],
};

const mainPaths = ({ files }: Evidence) => files.slice(0, MAX_FILES).map(({ file }) => file.path);

/** A scope that no path spells, such as `clippy`, may only tell why these files last changed. */
function isBorneOut(scope: string, evidence: Evidence, { scopes }: HouseStyle): boolean {
  const word = simplified(scope).split('/').at(-1)?.replace(/s$/, '') ?? '';
  const share = scopes.find(({ name }) => name === scope)?.share ?? 0;
  return share >= COMMON_SHARE || mainPaths(evidence).some((path) => simplified(path).includes(word));
}

/** The scope in use that names a folder or module of every main file, the innermost first. */
function spelledByPaths(evidence: Evidence, { scopes }: HouseStyle): string | undefined {
  const [first = [], ...rest] = mainPaths(evidence).map(tellingNames);
  const shared = first.filter((name) => rest.every((names) => names.includes(name)));
  return shared.findLast((name) => scopes.some((scope) => scope.name === name));
}

function areaFor(evidence: Evidence, style: HouseStyle): string {
  const { scope, scopes, pathScopes } = style;
  const { area, files } = evidence;
  const usual = USUAL_NAMES[area] ?? [];
  const known = scopes.find(({ name }) => usual.includes(name.toLowerCase()))?.name;
  const proven = scope && scope === pathScopes[0]?.name && isBorneOut(scope, evidence, style);
  if (proven) return scope;
  return known ?? scope ?? usual[0] ?? placeOf(files, true) ?? moduleName(files[0]?.file.path ?? '');
}

/** History goes by all the paths of a change; this holds its answer against the main files. */
export function scopeFor(evidence: Evidence, style: HouseStyle): string | undefined {
  const { scope, label, commitlint, scopeShare } = style;
  if (label === 'area' || label === 'bracket') return areaFor(evidence, style);
  if (scope && (isBorneOut(scope, evidence, style) || !allowsScope(commitlint, undefined))) return scope;
  return scopeShare >= 0.6 ? spelledByPaths(evidence, style) : undefined;
}
