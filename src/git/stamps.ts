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

/** What HEAD points at, if it is in a file of its own, as it is after any commit. It is not when packed or in a reftable. */
export function looseHead({ gitDir, commonDir, branch }: HeadLocation): string | undefined {
  const read = (...path: string[]) => readFileSync(join(...path), 'utf8').trim();
  try {
    const head = read(gitDir, 'HEAD');
    const id = branch && head === `ref: refs/heads/${branch}` ? read(commonDir, 'refs/heads', branch) : head;
    return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(id) ? id : undefined;
  } catch {
    return undefined;
  }
}
