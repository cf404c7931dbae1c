import type { ChangedFile } from '../change/types.js';
import type { Move } from './types.js';

/** The two folders between which a file went, without the part of the path that it kept. */
function foldersOf(oldPath: string, path: string): [string, string] {
  const [from, to] = [oldPath.split('/'), path.split('/')];
  while (from.length > 0 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  return [from.join('/'), to.join('/')];
}

/** Renamed files, those that went the same way as one move; the largest first. The root folder is ''. */
export function findMoves(files: readonly ChangedFile[]): Move[] {
  const moves = new Map<string, Move>();
  for (const { status, oldPath, path } of files) {
    if (status !== 'renamed' || !oldPath) continue;
    const [from, to] = foldersOf(oldPath, path);
    const key = `${from}\0${to}`;
    const earlier = moves.get(key);
    moves.set(key, earlier ? { from, to, files: earlier.files + 1 } : { from: oldPath, to: path, files: 1 });
  }
  return [...moves.values()].sort((a, b) => b.files - a.files);
}
