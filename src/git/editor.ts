import { GitGenError } from '../errors.js';
import type { Git } from './git.js';

/** The shell command that git would edit a message with. Works outside a repository too. */
export async function editorCommand(git: Git): Promise<string> {
  const command = await git.readIfAny(['var', 'GIT_EDITOR']);
  if (command) return command;
  throw new GitGenError(
    'config',
    'No editor is set.',
    'Set one with `git config --global core.editor <command>`.',
  );
}

export async function commentPrefix(git: Git): Promise<string> {
  const settings = await git.readIfAny(['config', '--get-regexp', '^core\\.comment(char|string)$']);
  const prefix = settings?.split('\n').at(-1)?.replace(/^\S+ /, '');
  return prefix && prefix !== 'auto' ? prefix : '#';
}
