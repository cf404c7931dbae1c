// What the names of the files alone tell. They are all there is for binaries and withheld content.
import type { FileStatus } from '../change/types.js';
import { fileName, folderOf } from '../facts/lines.js';
import type { FileFacts, Move } from '../facts/types.js';
import { type Idea, idea, phrases } from './idea.js';
import { at, commonFolder, nameOf, placeOf, shortPath } from './names.js';

const VERBS: Partial<Record<FileStatus, string>> = { added: 'add', copied: 'add', deleted: 'remove' };

export function moveIdeas(moves: readonly Move[]): Idea[] {
  const [move, second] = moves;
  if (!move) return [];
  const { from, to, files } = move;
  const folder = (path: string) => (path ? `${path}/` : 'the root');
  const rest = second ? ` and ${moves.slice(1).reduce((sum, next) => sum + next.files, 0)} more` : '';
  if (files > 1) {
    const what = from ? folder(from) : `${files} files`;
    const short = from ? folder(fileName(from)) : what;
    return idea([
      `move ${what} to ${folder(to)}`,
      `move ${short} to ${folder(to)}`,
      `move ${short} to ${folder(fileName(to))}`,
    ]);
  }
  const [oldName, newName] = [fileName(from), fileName(to)];
  if (oldName !== newName) {
    const renamed = `rename ${oldName} to ${newName}`;
    const moved = folderOf(from) !== folderOf(to) && !second && `move ${from} to ${to}`;
    return idea([moved, renamed + rest, `rename ${oldName}${rest}`]);
  }
  const target = folderOf(to);
  const wordings = [folder(target), folder(fileName(target))].map((place) => `move ${newName} to ${place}`);
  return idea(second ? [`move ${newName}${rest}`] : [...wordings, `move ${newName}`]);
}

/** Files that came or went; a whole new folder is named in place of its files. */
export function presenceIdeas(files: readonly FileFacts[]): Idea[] {
  return ['add', 'remove'].flatMap((verb) => {
    const group = files.filter(({ file }) => VERBS[file.status] === verb);
    const where = group.length > 3 ? at(verb === 'add' ? 'to' : 'from', group) : '';
    return idea(
      phrases(
        verb,
        group.map(({ file }) => nameOf(file)),
        where,
      ),
    );
  });
}

/** True of any change, and so the last resort. */
export function fileIdeas(files: readonly FileFacts[]): Idea[] {
  const verbs = new Set(files.map(({ file }) => VERBS[file.status] ?? 'update'));
  const [verb = 'update'] = verbs.size === 1 ? verbs : [];
  const paths = files.map(({ file }) => file.path);
  const names = files.map(({ file }) => nameOf(file));
  const place = files.length > 1 && verb === 'update' && placeOf(files);
  return [
    ...idea(phrases(verb, names, place && files.length > 3 ? `in ${place}` : '')),
    ...idea([place && `update ${commonFolder(files)}`, place && `update ${place}`]),
    ...idea([...phrases(verb, paths), ...phrases(verb, paths.map(shortPath))]),
  ];
}
