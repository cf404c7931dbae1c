import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GitGenError, messageOf, systemCodeOf } from '../errors.js';
import { withoutIgnored } from '../git/ignored.js';
import type { Repository } from '../git/repository.js';
import type { Reporter } from '../host.js';
import { FolderWatchers } from './folder-watchers.js';

const BATCH_MS = 100;
/** Asking git about each path costs more than it saves beyond this many. */
const LARGEST_CHECKED_BATCH = 1000;

export interface EditWatch {
  /** Resolves once every change seen so far has been reported or found to be ignored. */
  settled(): Promise<void>;
  close(): void;
}

function changesFolders({ root }: Repository, path: string): boolean {
  try {
    return basename(path) === '.gitignore' || statSync(join(root, path)).isDirectory();
  } catch {
    return false;
  }
}

function watchFailure(error: unknown): unknown {
  if (!['ENOSPC', 'EMFILE'].includes(systemCodeOf(error) ?? '')) return error;
  const hint = 'Raise fs.inotify.max_user_watches with sysctl, or add large folders to .gitignore.';
  return new GitGenError('git', 'The system allows no more folders to be watched.', hint);
}

/** Calls `onEdit` soon after any change to a file that git does not ignore. It uses no CPU in between. */
export async function watchEdits(
  repository: Repository,
  reporter: Reporter,
  onEdit: () => void,
): Promise<EditWatch> {
  const changed = new Set<string>();
  let draining: Promise<void> | undefined;

  async function handleBatch(): Promise<void> {
    const paths = [...changed];
    changed.clear();
    const edited = paths.length > LARGEST_CHECKED_BATCH ? paths : await withoutIgnored(repository, paths);
    if (edited.length === 0) return;
    if (edited.some((path) => changesFolders(repository, path))) await watchers.scan();
    onEdit();
  }

  async function drain(): Promise<void> {
    while (changed.size > 0) {
      await sleep(BATCH_MS);
      await handleBatch().catch((error) => {
        reporter.warn(`Some edits may go unseen: ${messageOf(watchFailure(error))}`);
        onEdit();
      });
    }
    draining = undefined;
  }

  const watchers = new FolderWatchers(repository, (path) => {
    changed.add(path);
    draining ??= drain();
  });
  try {
    await watchers.scan();
  } catch (error) {
    watchers.close();
    throw watchFailure(error);
  }
  return {
    // An ignored log that never rests keeps the batches coming, so this waits for one of them at most.
    settled: () => Promise.race([draining, sleep(BATCH_MS * 3, undefined, { ref: false })]),
    close() {
      watchers.close();
      changed.clear();
    },
  };
}
