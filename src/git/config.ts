import type { Git } from './git.js';
import type { Repository } from './repository.js';

/** `undefined` removes the key, if it is there. */
export async function setLocalConfig(
  { git }: Repository,
  key: string,
  value: string | undefined,
): Promise<void> {
  if (value === undefined) await git.run(['config', '--local', '--unset', key]);
  else await git.read(['config', '--local', key, value]);
}

export function commitEncoding({ git }: Repository): Promise<string | undefined> {
  return git.readIfAny(['config', 'i18n.commitEncoding']);
}

export async function hasIdentity({ git }: Repository): Promise<boolean> {
  return Boolean(await git.readIfAny(['var', 'GIT_AUTHOR_IDENT']));
}

export function gitVersion(git: Git): Promise<string> {
  return git.read(['--version']);
}
