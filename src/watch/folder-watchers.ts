// Node's recursive watcher on Linux, like chokidar, watches every file. One watch per folder is enough.
import { type FSWatcher, watch } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { systemCodeOf } from '../errors.js';
import { ignoredFolders } from '../git/ignored.js';
import type { Repository } from '../git/repository.js';

const HAS_NATIVE_RECURSION = process.platform === 'darwin' || process.platform === 'win32';
const UNWATCHABLE = ['ENOENT', 'ENOTDIR', 'EACCES'];

/** Reports each changed path, relative to the root, in every folder that git does not ignore. */
export class FolderWatchers {
  private watchers: FSWatcher[] = [];
  private closed = false;

  constructor(
    private readonly repository: Repository,
    private readonly onChange: (path: string) => void,
  ) {}

  /** Call it again when folders or ignore rules have changed. Throws if the system runs out of watches. */
  async scan(): Promise<void> {
    if (HAS_NATIVE_RECURSION) {
      if (this.watchers.length === 0) this.add('');
      return;
    }
    // A folder may have been replaced under the same name, so all are watched anew before the old ones close.
    const earlier = this.watchers;
    this.watchers = [];
    try {
      await this.walk('', await ignoredFolders(this.repository));
    } finally {
      for (const watcher of earlier) watcher.close();
    }
  }

  close(): void {
    this.closed = true;
    for (const watcher of this.watchers) watcher.close();
  }

  private add(folder: string): void {
    if (this.closed) return;
    const watcher = watch(
      join(this.repository.root, folder),
      { recursive: HAS_NATIVE_RECURSION },
      (_event, name) => {
        const path = posix.join(
          folder,
          process.platform === 'win32' ? (name ?? '').replaceAll('\\', '/') : (name ?? ''),
        );
        if (!path.split('/').includes('.git')) this.onChange(path);
      },
    );
    this.watchers.push(watcher.on('error', () => watcher.close()));
  }

  private async walk(folder: string, ignored: ReadonlySet<string>): Promise<void> {
    try {
      this.add(folder);
      const entries = await readdir(join(this.repository.root, folder), { withFileTypes: true });
      // Edits inside a submodule are not this repository's to commit.
      if (folder && entries.some(({ name }) => name === '.git')) return;
      for (const entry of entries) {
        const path = posix.join(folder, entry.name);
        if (entry.isDirectory() && entry.name !== '.git' && !ignored.has(path))
          await this.walk(path, ignored);
      }
    } catch (error) {
      if (!UNWATCHABLE.includes(systemCodeOf(error) ?? '')) throw error;
    }
  }
}
