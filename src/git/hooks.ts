import type { Repository } from './repository.js';

/** Where git looks for hooks, going by `core.hooksPath`, worktrees and submodules. */
export function hooksFolder({ git }: Repository): Promise<string> {
  return git.read(['rev-parse', '--path-format=absolute', '--git-path', 'hooks']);
}
