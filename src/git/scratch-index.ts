// Staging happens in a copy of the index. The real one is replaced only at the moment of committing,
// so that cancelling, a failure or a kill before then has nothing to put back.
import { existsSync } from 'node:fs';
import { copyFile, mkdtemp, open, rename, rm, stat, utimes } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GitGenError, systemCodeOf } from '../errors.js';
import { type Repository, withIndex } from './repository.js';
import { indexLocked } from './result.js';
import { indexMatches } from './staging.js';

/** git trusts an entry only if it is older than the index file, so a copy must not look newer. */
async function copyIndex(from: string, to: string): Promise<void> {
  const { atime, mtime } = await stat(from);
  await copyFile(from, to);
  await utimes(to, atime, mtime);
}

/** Takes the index lock as git does, and puts `source` in place if `check` passes. */
async function replaceIndex(indexPath: string, source: string, check?: () => Promise<void>): Promise<void> {
  const lockPath = `${indexPath}.lock`;
  const lock = await open(lockPath, 'wx').catch((error) => {
    throw systemCodeOf(error) === 'EEXIST' ? indexLocked(lockPath) : error;
  });
  try {
    await lock.close();
    await check?.();
    if (existsSync(source)) {
      await copyIndex(source, lockPath);
      return await rename(lockPath, indexPath);
    }
    await rm(indexPath, { force: true });
  } catch (error) {
    await rm(lockPath, { force: true });
    throw error;
  }
  await rm(lockPath);
}

export function refuseLockedIndex({ indexPath }: Repository): void {
  if (existsSync(`${indexPath}.lock`)) throw indexLocked(`${indexPath}.lock`);
}

export function changedMeanwhile(what: string): GitGenError {
  return new GitGenError(
    'guard',
    `${what} while the message was being written; nothing was committed.`,
    'Run the command again.',
  );
}

async function writeTree({ git }: Repository): Promise<string> {
  const tree = await git.readIfAny(['write-tree']);
  if (tree) return tree;
  const unmerged = (await git.read(['ls-files', '--unmerged', '-z']))
    .split('\0')[0]
    ?.replace(/^[^\t]*\t/, '');
  if (!unmerged) return git.read(['write-tree']); // Fails again, now with git's own reason.
  throw new GitGenError(
    'guard',
    `${unmerged} has an unresolved conflict.`,
    'Resolve it, `git add` it, and run again.',
  );
}

export class ScratchIndex {
  /** The repository as seen through the copy. */
  readonly repository: Repository;
  private readonly backupPath: string;

  private constructor(
    private readonly real: Repository,
    private readonly folder: string,
    /** What the user had staged, as a tree. */
    readonly baseline: string,
  ) {
    this.repository = withIndex(real, join(folder, 'index'));
    this.backupPath = join(folder, 'backup');
  }

  /** Refuses an index with unresolved conflicts. */
  static async create(real: Repository): Promise<ScratchIndex> {
    const folder = await mkdtemp(join(tmpdir(), 'git-gen-'));
    try {
      const copy = withIndex(real, join(folder, 'index'));
      if (existsSync(real.indexPath)) await copyIndex(real.indexPath, copy.indexPath);
      return new ScratchIndex(real, folder, await writeTree(copy));
    } catch (error) {
      await rm(folder, { recursive: true, force: true });
      throw error;
    }
  }

  /** Makes the copy the real index, unless something else was staged meanwhile. */
  install(): Promise<void> {
    const { indexPath } = this.real;
    return replaceIndex(indexPath, this.repository.indexPath, async () => {
      if (!(await indexMatches(this.real, this.baseline))) throw changedMeanwhile('The index changed');
      if (existsSync(indexPath)) await copyIndex(indexPath, this.backupPath);
    });
  }

  /** Takes back `install`. */
  restore(): Promise<void> {
    return replaceIndex(this.real.indexPath, this.backupPath);
  }

  dispose(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }
}
