// What the names of the files alone tell. They are all there is for binaries and withheld content.
import { sum } from '../../change/budget/share.js';
import { fileNameOf } from '../../change/classify.js';
import type { FileStatus } from '../../change/types.js';
import { folderOf } from '../../facts/lines.js';
import type { FileFacts, Move } from '../../facts/types.js';
import type { Evidence } from '../evidence.js';
import { sizeOf } from '../focus.js';
import { countedLists, type Idea, idea, phrases } from '../idea.js';
import { groupNames, shortPath } from '../names.js';

const ROOT_MANIFEST = /^(?:(?:package|composer)\.json|(?:Cargo|pyproject)\.toml|go\.mod|pom\.xml|Gemfile)$/;
const VERBS: Partial<Record<FileStatus, string>> = { added: 'add', copied: 'add', deleted: 'remove' };

function moveWordings({ from, to, files }: Move): string[] {
  const folder = (path: string) => (path ? `${path}/` : 'the root');
  if (files > 1) {
    // Other files may have stayed in the folder, so it is not said to have moved.
    const routes = [
      [from, to],
      [fileNameOf(from), to],
      [fileNameOf(from), fileNameOf(to)],
    ] as const;
    const named = routes.map(([old, next]) => `move ${old ? `${old} ` : ''}files to ${folder(next)}`);
    return [`move ${files} files from ${folder(from)} to ${folder(to)}`, ...named];
  }
  const [oldName, newName] = [fileNameOf(from), fileNameOf(to)];
  if (oldName === newName) {
    return [
      ...[folderOf(to), fileNameOf(folderOf(to))].map((place) => `move ${newName} to ${folder(place)}`),
      `move ${newName}`,
    ];
  }
  const moved = folderOf(from) === folderOf(to) ? [] : [`move ${from} to ${to}`];
  return [...moved, `rename ${oldName} to ${newName}`, `rename ${oldName}`];
}

export function moveIdeas({ facts: { moves, files }, files: main }: Evidence): Idea[] {
  const [largest] = moves;
  if (!largest) return [];
  const moved = sum(moves.map((move) => move.files));
  // Each file that refers to a moved one changes by a line or two.
  const otherWork = sum(files.map((file) => Math.max(0, sizeOf(file) - 4)));
  const central = main.some(({ file }) => file.status === 'renamed');
  const strength = ((central ? 0.95 : 0.45) * 30 * moved) / (30 * moved + otherWork);
  const names = files.flatMap(({ file }) =>
    file.status === 'renamed' && file.oldPath ? fileNameOf(file.oldPath) : [],
  );
  const verb = moves.every(({ from, to, files }) => files === 1 && folderOf(from) === folderOf(to))
    ? 'rename'
    : 'move';
  return [
    ...idea(strength * (largest.files * 2 > moved ? 1 : 0.8), moveWordings(largest)),
    ...idea(strength * 0.9, moved > 1 ? phrases(verb, countedLists(names)) : []),
  ];
}

export function presenceIdeas({ files, area }: Evidence): Idea[] {
  const size = (group: readonly FileFacts[]) => sum(group.map((file) => sizeOf(file) + 1));
  return ['add', 'remove'].flatMap((verb) => {
    const group = files.filter(({ file }) => VERBS[file.status] === verb);
    const whole = group.length === files.length && (area !== 'code' || group.length > 2);
    return idea(((whole ? 0.9 : 0.62) * size(group)) / size(files), phrases(verb, groupNames(group)));
  });
}

/** Nothing but new files, with a manifest at the root among them. */
export function projectIdeas({ facts: { files } }: Evidence): Idea[] {
  const allNew = files.length > 2 && files.every(({ file }) => file.status === 'added');
  const founded = allNew && files.some(({ file }) => ROOT_MANIFEST.test(file.path));
  return idea(0.96, [founded && 'set up the project'], { type: 'chore' });
}

/** True of any change, and so the last resort. */
export function fileIdeas({ files, facts }: Evidence): Idea[] {
  const verbOf = (group: readonly FileFacts[]) => {
    const verbs = new Set(group.map(({ file }) => VERBS[file.status] ?? 'update'));
    return verbs.size === 1 ? [...verbs].join() : 'update';
  };
  const paths = [...new Set([...files, ...facts.files])].map(({ file }) => file.path);
  return [
    ...idea(0.3, phrases(verbOf(files), groupNames(files))),
    ...idea(
      0.1,
      phrases(verbOf(facts.files), [
        ...(paths.length > 1 ? countedLists(paths) : []),
        ...countedLists(paths.map(shortPath)),
      ]),
    ),
  ];
}
