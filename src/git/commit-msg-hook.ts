import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Repository } from './repository.js';

const MOST_BYTES = 65_536;

function scriptAt(path: string, mode: number): string {
  try {
    accessSync(path, mode);
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MOST_BYTES ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** The script that git runs on each message; empty if none is installed. */
export async function readCommitMsgHook({ git }: Repository): Promise<string> {
  const path = await git.readIfAny(['rev-parse', '--path-format=absolute', '--git-path', 'hooks/commit-msg']);
  const script = path ? scriptAt(path, constants.X_OK) : '';
  if (!path || !script) return '';
  if (git.env.HUSKY === '0' && path.includes('/.husky/')) return '';
  // Husky installs a stub that runs the script of the same name one folder up.
  return path.endsWith('/.husky/_/commit-msg')
    ? scriptAt(join(dirname(path), '../commit-msg'), constants.R_OK)
    : script;
}
