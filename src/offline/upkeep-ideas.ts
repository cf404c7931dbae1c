// Changes that the facts describe in full: versions, submodules, modes and formatting.
import type { DependencyChange, Facts, FileFacts } from '../facts/types.js';
import { type Idea, idea, listings, phrases } from './idea.js';
import { at, shortPath } from './names.js';

const DEPENDENCIES = { scope: 'deps' } as const;

function isLower(version: string, other: string): boolean {
  const numbers = (text: string) =>
    /^v?(\d+(?:\.\d+){0,3})(?![\da-f])/.exec(text)?.[1]?.split('.').map(Number) ?? [];
  const [own, others] = [numbers(version), numbers(other)];
  const index = own.findIndex((part, place) => part !== others[place]);
  return (own[index] ?? 0) < (others[index] ?? 0);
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

function oneUpdate({ name, from, to }: DependencyChange): Idea[] {
  if (!from || !to) return idea([to ? `require ${name} ${to}` : `unpin ${name}`], DEPENDENCIES);
  const lower = isLower(to, from);
  const [verb, synonym] = lower ? ['downgrade', 'roll back'] : ['bump', 'update'];
  const short = [
    `${verb} ${name} to ${to}`,
    `${verb} ${lastName(name)} to ${to}`,
    `${verb} ${lastName(name)}`,
  ];
  return [
    ...idea([`${verb} ${name} from ${from} to ${to}`, ...short], DEPENDENCIES),
    ...idea([`${synonym} ${name} to ${to}`, `${synonym} ${lastName(name)}`], DEPENDENCIES),
  ];
}

export function dependencyIdeas(changes: readonly DependencyChange[]): Idea[] {
  const names = (list: readonly DependencyChange[]) => list.map(({ name }) => name);
  const added = changes.filter(({ from }) => from === undefined);
  const removed = changes.filter(({ to }) => to === undefined);
  const updated = changes.filter(({ from, to }) => from !== undefined && to !== undefined);
  const counted = (verb: string, list: readonly DependencyChange[]) => {
    const noun = list.length === 1 ? 'dependency' : 'dependencies';
    const wordings = [...listings(names(list)), ...listings(names(list).map(lastName))].map(
      (text) => `${verb} ${text} ${noun}`,
    );
    return idea([...wordings, ...phrases(verb, names(list).map(lastName))], DEPENDENCIES);
  };
  const [first, second] = updated;
  const together = second && first?.to && updated.every(({ to }) => to === first.to) ? `to ${first.to}` : '';
  const swapped =
    added.length === 1 && removed.length === 1 && `replace ${removed[0]?.name} with ${added[0]?.name}`;
  const updates =
    first && !second
      ? oneUpdate(first)
      : idea(
          [
            ...phrases('update', names(updated), together),
            ...phrases('update', names(updated).map(lastName)),
          ],
          DEPENDENCIES,
        );
  const others = [...idea([swapped], DEPENDENCIES), ...counted('add', added), ...counted('remove', removed)];
  return [
    ...(updated.length > added.length + removed.length ? [...updates, ...others] : [...others, ...updates]),
    ...idea([changes.length > 1 && 'update dependencies'], DEPENDENCIES),
  ];
}

export function versionIdeas({ version }: Facts): Idea[] {
  if (!version) return [];
  const verb = isLower(version.to, version.from) ? 'lower' : 'bump';
  return [
    ...idea([`${verb} version to ${version.to}`], { type: 'chore' }),
    ...idea([`${verb} version from ${version.from} to ${version.to}`], { type: 'chore' }),
  ];
}

export function submoduleIdeas(files: readonly FileFacts[]): Idea[] {
  const submodules = files.map(({ file }) => file).filter(({ submodule }) => submodule);
  const [only, second] = submodules;
  if (!only || second)
    return idea(
      phrases(
        'update submodules',
        submodules.map(({ path }) => path),
      ),
      { type: 'build' },
    );
  const verb = only.status === 'added' ? 'add' : only.status === 'deleted' ? 'remove' : 'update';
  const target = verb === 'update' && only.submodule?.to?.slice(0, 7);
  const wording = `${verb} ${only.path} submodule`;
  return idea([target && `${wording} to ${target}`, wording, `${verb} ${shortPath(only.path)} submodule`], {
    type: 'build',
  });
}

export function modeIdeas(files: readonly FileFacts[]): Idea[] {
  const outcomes = [
    ['100644', '100755', 'executable'],
    ['100755', '100644', 'non-executable'],
    ['100', '120000', 'a symbolic link'],
    ['120000', '100', 'a regular file'],
  ] as const;
  return outcomes.flatMap(([from, to, outcome]) => {
    const changed = files.filter(
      ({ file }) => file.modeChange?.from.startsWith(from) && file.modeChange.to.startsWith(to),
    );
    const lists = listings(changed.map(({ file }) => shortPath(file.path)));
    return idea(
      lists.map((list) => `make ${list} ${outcome}`),
      { type: 'chore' },
    );
  });
}

export function formattingIdeas(files: readonly FileFacts[]): Idea[] {
  if (!files.every(({ only }) => only === 'whitespace')) return [];
  const names = files.map(({ file }) => shortPath(file.path));
  return [
    ...idea(phrases('reformat', names), { type: 'style' }),
    ...idea([`adjust whitespace ${at('in', files)}`.trim(), 'adjust whitespace'], { type: 'style' }),
  ];
}
