import { accessSync, constants } from 'node:fs';
import type { Repository } from './repository.js';

/** Where git looks for hooks, going by `core.hooksPath`, worktrees and submodules. */
export function hooksFolder({ git }: Repository): Promise<string> {
  return git.read(['rev-parse', '--path-format=absolute', '--git-path', 'hooks']);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
