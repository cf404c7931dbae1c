import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { GitGenError } from '../errors.js';
import type { Host } from '../host.js';
import { isExecutable } from '../storage/paths.js';
import { hooksFolder } from './hooks.js';
import { currentHead, type Repository } from './repository.js';

/** Set for git-gen's own commits, so that its hook leaves them alone. */
export const OWN_COMMIT_VARIABLE = 'GITGEN_COMMITTING';

/**
 * Runs the real `git commit` on top of `repository.head`, with hooks, signing and their output, and
 * returns the new commit. `gitArgs` must not change what is committed, other than by `--amend`.
 */
export async function createCommit(
  repository: Repository,
  message: string,
  gitArgs: readonly string[],
  { signal }: Pick<Host, 'signal'>,
): Promise<string> {
  // Neither mode drops a line that starts with the comment character.
  const cleanup = gitArgs.includes('--edit') ? 'scissors' : 'whitespace';
  const { exitCode } = await repository.git
    .withEnv({ [OWN_COMMIT_VARIABLE]: '1' })
    .attached(
      [
        '-c',
        'i18n.commitEncoding=UTF-8',
        'commit',
        `--cleanup=${cleanup}`,
        ...gitArgs,
        `--message=${message}`,
      ],
      {
        signal,
        stdin: true,
      },
    );
  const head = await currentHead(repository);
  // Ctrl-C during a post-commit hook stops git after the commit is made.
  if (head && (exitCode === 0 || (signal.aborted && head !== repository.head))) return head;
  throw new GitGenError(
    'git',
    'git did not make the commit.',
    'Mend what it reports above and run the command again.',
  );
}

/** Runs the commit-msg hook on a message that `git commit` will not see. Returns it as the hook leaves it. */
export async function passCommitMsgHook(
  repository: Repository,
  message: string,
  { signal }: Pick<Host, 'signal'>,
): Promise<string> {
  const { git, gitDir } = repository;
  const hook = join(await hooksFolder(repository), 'commit-msg');
  if (!isExecutable(hook)) return message;
  const path = join(gitDir, 'COMMIT_EDITMSG');
  await writeFile(path, `${message}\n`);
  // An alias starts it as git would. `git hook run` needs git 2.36.
  const { exitCode } = await git.attached(
    ['-c', 'alias.run-hook=!run() { "$@"; }; run', 'run-hook', hook, path],
    { signal },
  );
  if (exitCode === 0) return (await readFile(path, 'utf8')).trim();
  throw new GitGenError(
    'git',
    'The commit-msg hook refused the message; nothing was changed.',
    'Mend it, or add --no-verify.',
  );
}
