// Changes with no content to speak of: submodules, modes and formatting.
import type { Evidence } from '../evidence.js';
import { sizeOf } from '../focus.js';
import { countedLists, type Idea, idea, phrases, placed } from '../idea.js';
import { at, shortPath } from '../names.js';

const MODES = [
  ['100644', '100755', 'executable'],
  ['100755', '100644', 'non-executable'],
  ['100', '120000', 'a symbolic link'],
  ['120000', '100', 'a regular file'],
] as const;

export function submoduleIdeas({ facts }: Evidence): Idea[] {
  const submodules = facts.files.map(({ file }) => file).filter(({ submodule }) => submodule);
  const others = facts.files.filter(({ file }) => !file.submodule && file.path !== '.gitmodules');
  const strength = others.length === 0 ? 1 : 0.25;
  const [only, second] = submodules;
  if (!only || second) {
    const lists = countedLists(submodules.map(({ path }) => shortPath(path)));
    return idea(strength, phrases('update', lists, 'submodules'), { type: 'build' });
  }
  const verb = only.status === 'added' ? 'add' : only.status === 'deleted' ? 'remove' : 'update';
  const target = verb === 'update' && only.submodule?.to ? `to ${only.submodule.to.slice(0, 7)}` : '';
  const wordings = [only.path, shortPath(only.path)].flatMap((name) =>
    placed(`${verb} ${name} submodule`, target),
  );
  return idea(strength, wordings, { type: 'build' });
}

export function modeIdeas({ facts }: Evidence): Idea[] {
  return MODES.flatMap(([from, to, outcome]) => {
    const changed = facts.files.filter(
      ({ file: { modeChange } }) => modeChange?.from.startsWith(from) && modeChange.to.startsWith(to),
    );
    const alone =
      changed.length === facts.files.length &&
      changed.every((file) => sizeOf(file) === 0 || file.file.status === 'type-changed');
    const lists = countedLists(changed.map(({ file }) => shortPath(file.path)));
    return idea(
      alone ? 1 : 0.25,
      lists.map((list) => `make ${list} ${outcome}`),
      { type: 'chore' },
    );
  });
}

export function formattingIdeas({ facts: { only, files } }: Evidence): Idea[] {
  if (only !== 'whitespace') return [];
  const lists = countedLists(files.map(({ file }) => shortPath(file.path)));
  return [
    ...idea(1, phrases('reformat', lists), { type: 'style' }),
    ...idea(1, placed('adjust whitespace', at('in', files)), { type: 'style' }),
  ];
}
