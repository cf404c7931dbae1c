import type { Repository } from './repository.js';

/** The folders that match an ignore rule and hold no tracked file, relative to the root. */
export async function ignoredFolders({ git }: Repository): Promise<Set<string>> {
  const status = [
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--ignore-submodules=all',
  ];
  const entries = (await git.read([...status, '--untracked-files=normal', '--ignored=matching'])).split('\0');
  return new Set(
    entries
      .filter((entry) => entry.startsWith('!! ') && entry.endsWith('/'))
      .map((entry) => entry.slice(3, -1)),
  );
}

export async function withoutIgnored({ git }: Repository, paths: readonly string[]): Promise<string[]> {
  // "./" keeps a name that starts with ":" from being read as pathspec magic.
  const { stdout } = await git.run(
    ['check-ignore', '--stdin', '-z'],
    paths.map((path) => `./${path}\0`).join(''),
  );
  const ignored = new Set(stdout.toString('utf8').split('\0'));
  return paths.filter((path) => !ignored.has(`./${path}`));
}
