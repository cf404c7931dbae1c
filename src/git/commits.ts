import type { Repository } from './repository.js';

export interface CommitInfo {
  readonly id: string;
  readonly parents: readonly string[];
  /** `Name <address>`. */
  readonly author: string;
  readonly message: string;
}

export const shortId = (id: string) => id.slice(0, 7);

/** `revisions` are object ids, ranges of them, or options of `git rev-list`. */
export async function readCommits({ git }: Repository, revisions: readonly string[]): Promise<CommitInfo[]> {
  const listing = await git.read([
    'rev-list',
    '--encoding=UTF-8',
    '--format=%P%n%an <%ae>%n%B%x00',
    ...revisions,
    '--',
  ]);
  return listing
    .split('\0')
    .slice(0, -1)
    .map((entry) => {
      const [header = '', parents = '', author = '', ...lines] = entry.trimStart().split('\n');
      return {
        id: header.replace('commit ', ''),
        parents: parents.split(' ').filter(Boolean),
        author,
        message: lines.join('\n').trim(),
      };
    });
}

export async function readCommit(repository: Repository, id: string): Promise<CommitInfo> {
  const [commit] = await readCommits(repository, ['--max-count=1', id]);
  if (!commit) throw new Error(`git listed no commit for ${id}`);
  return commit;
}

/** A remote-tracking branch that holds the commit, if it was pushed. */
export async function pushedTo({ git }: Repository, id: string): Promise<string | undefined> {
  const names = await git.read([
    'for-each-ref',
    '--format=%(refname:lstrip=2)',
    `--contains=${id}`,
    'refs/remotes',
  ]);
  return names.split('\n').find((name) => name && !name.endsWith('/HEAD'));
}

export async function isAncestor(
  { git }: Repository,
  ancestor: string,
  descendant: string,
): Promise<boolean> {
  return (await git.run(['merge-base', '--is-ancestor', ancestor, descendant])).exitCode === 0;
}

/** Moves the checked-out branch, or removes it for `to` undefined, unless it is no longer at `from`. */
export async function moveHead(
  { git }: Repository,
  from: string,
  to: string | undefined,
  reason: string,
): Promise<void> {
  await git.read(['update-ref', '-m', `git gen: ${reason}`, ...(to ? ['HEAD', to] : ['-d', 'HEAD']), from]);
}

/** The commit itself if HEAD still holds it, or else the one with the same author, date and subject. */
export async function rebasedCopy(repository: Repository, commit: string): Promise<string | undefined> {
  if (await isAncestor(repository, commit, 'HEAD')) return commit;
  const describe = async (...revisions: string[]) => {
    const listing = await repository.git.read(['rev-list', '--format=%H %at %ae %s', ...revisions, '--']);
    return listing.split('\n').filter((line) => !line.startsWith('commit '));
  };
  const [[original = ''], candidates] = await Promise.all([
    describe('--max-count=1', commit),
    describe(`${commit}..HEAD`),
  ]);
  return candidates
    .find((line) => line.slice(commit.length) === original.slice(commit.length))
    ?.slice(0, commit.length);
}

export function treeOf({ git }: Repository, commit: string): Promise<string> {
  return git.read(['rev-parse', `${commit}^{tree}`]);
}
