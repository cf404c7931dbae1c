// Looks at git's own files where that spares starting git. Whenever they leave doubt, git is asked.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

interface HeadLocation {
  readonly gitDir: string;
  readonly commonDir: string;
  readonly branch?: string;
}

/** Differs after every write by git, which always puts a new file in place. Empty if there is no file. */
export function stampOf(path: string): string {
  try {
    const { ino, size, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${ctimeNs}`;
  } catch {
    return '';
  }
}

function readLine(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8').trim();
  } catch {
    return '';
  }
}

/** Whether HEAD is sure to name `branch` still. */
export function isOnBranch({ gitDir, branch }: HeadLocation): boolean {
  return branch !== undefined && readLine(gitDir, 'HEAD') === `ref: refs/heads/${branch}`;
}

/** What HEAD points at, if it is in a file of its own, as it is after any commit. It is not when packed or in a reftable. */
export function looseHead(location: HeadLocation): string | undefined {
  const { gitDir, commonDir, branch = '' } = location;
  const id = isOnBranch(location) ? readLine(commonDir, 'refs/heads', branch) : readLine(gitDir, 'HEAD');
  return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(id) ? id : undefined;
}
