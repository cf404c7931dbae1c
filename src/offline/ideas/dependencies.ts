import type { DependencyChange } from '../../facts/types.js';
import type { Evidence } from '../evidence.js';
import { countedLists, type Idea, idea, phrases } from '../idea.js';

function numbersOf(version: string): number[] {
  return /^v?(\d{1,9}(?:\.\d{1,9}){0,3})(?![\da-f])/.exec(version)?.[1]?.split('.').map(Number) ?? [];
}

/** `undefined` where the two have no order, as with branch names and commit ids. */
function rises(from: string, to: string): boolean | undefined {
  const [old, next] = [numbersOf(from), numbersOf(to)];
  const place = old.findIndex((part, index) => index < next.length && part !== next[index]);
  if (place >= 0) return (next[place] ?? 0) > (old[place] ?? 0);
  return old.length > 0 && next.length > old.length ? true : undefined;
}

/** `github.com/spf13/cobra/v2` is `cobra` where room is short. */
function lastName(name: string): string {
  return (
    name
      .replace(/\/v\d+$/, '')
      .split('/')
      .at(-1) ?? name
  );
}

/** The fullest wording first. */
export function dependencyWordings({ name, from, to }: DependencyChange): string[] {
  if (from === undefined) return [`add ${name} ${to}`.trim()];
  if (to === undefined) return [`remove ${name}`];
  if (!from || !to) return [to ? `require ${name} ${to}` : `drop the stated version of ${name}`];
  const direction = rises(from, to);
  const verb = direction === undefined ? 'update' : direction ? 'bump' : 'downgrade';
  const short = [`${name} to ${to}`, `${lastName(name)} to ${to}`, lastName(name)];
  return phrases(verb, [`${name} from ${from} to ${to}`, ...short]);
}

function listsOf(changes: readonly DependencyChange[]): string[] {
  const names = changes.map(({ name }) => name);
  return [...countedLists(names), ...countedLists(names.map(lastName))];
}

function updateWordings(updated: readonly DependencyChange[]): string[][] {
  const [first, second] = updated;
  if (!first) return [];
  if (!second)
    return [dependencyWordings(first), phrases('update', listsOf(updated), first.to && `to ${first.to}`)];
  const together = first.to && updated.every(({ to }) => to === first.to) ? `to ${first.to}` : '';
  return [phrases('update', listsOf(updated), together)];
}

/** The share of the files' changed lines that the versions account for. */
function explained({ files }: Evidence): number {
  const stated = files.flatMap(({ dependencies }) => dependencies);
  if (stated.length === 0) return files.some(({ file }) => file.kind === 'lock') ? 1 : 0;
  if (files.every(({ file }) => file.kind === 'lock')) return 1;
  const lines = files.reduce((total, { lineCounts }) => total + lineCounts.code, 0);
  // A workflow names the same action in job after job.
  const repeats = files.flatMap(({ replacements, dependencies }) =>
    replacements.filter(
      ({ count, to }) => count > 1 && dependencies.some((change) => change.to && to.includes(change.to)),
    ),
  );
  return Math.min(
    1,
    (3 * stated.length + 2 * repeats.reduce((total, { count }) => total + count, 0)) / Math.max(1, lines),
  );
}

export function dependencyIdeas(evidence: Evidence): Idea[] {
  const { area, facts } = evidence;
  const changes = facts.dependencies;
  const added = changes.filter(({ from }) => from === undefined);
  const removed = changes.filter(({ to }) => to === undefined);
  const updated = changes.filter(({ from, to }) => from !== undefined && to !== undefined);
  const strength = Math.max(0.2, 0.95 * explained(evidence));
  const label = area === 'build' ? { scope: 'deps' } : {};
  const weighed = (part: readonly DependencyChange[], wordings: readonly string[]) =>
    idea(strength * (0.8 + (0.2 * part.length) / changes.length), wordings, label);
  const withNoun = (verb: string, part: readonly DependencyChange[]) => {
    const noun = (area === 'ci' ? ['action', 'actions'] : ['dependency', 'dependencies'])[
      part.length > 1 ? 1 : 0
    ];
    return weighed(part, phrases(verb, listsOf(part), noun));
  };
  const dropped = area === 'code' && changes.length === 1 && evidence.lines.build > 0 ? 0.7 : 0;
  const swapped =
    added.length === 1 && removed.length === 1 ? [`replace ${removed[0]?.name} with ${added[0]?.name}`] : [];
  return [
    // The code that changes along with it is mostly the move from the one to the other.
    ...idea(Math.max(strength, area === 'code' ? 0.7 : 0), swapped, label),
    ...updateWordings(updated).flatMap((wordings) => weighed(updated, wordings)),
    ...withNoun('add', added),
    ...withNoun('remove', removed).map((each) => ({ ...each, strength: Math.max(each.strength, dropped) })),
    ...idea(strength * 0.6, [changes.length > 1 && 'update dependencies'], label),
  ];
}

export function versionIdeas({ facts: { version }, area, lines }: Evidence): Idea[] {
  if (!version) return [];
  const verb = rises(version.from, version.to) === false ? 'lower' : 'bump';
  const strength = area === 'code' && lines.code > 6 ? 0.2 : 0.98;
  return [
    ...idea(strength, [`${verb} version to ${version.to}`], { type: 'chore' }),
    ...idea(strength, [`${verb} version from ${version.from} to ${version.to}`], { type: 'chore' }),
  ];
}
