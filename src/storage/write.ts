import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

/** Loading it takes a few milliseconds, which a caller may spend while it waits for git. */
export const preloadWriter = () => import('write-file-atomic');

/** Writes a file that only its owner can read, whole or not at all. A symlink is followed, not replaced. */
export async function writePrivateFile(
  path: string,
  content: string,
  { durable = true } = {},
): Promise<void> {
  const { default: writeFileAtomic } = await preloadWriter();
  // The files are small: waking Node's thread pool would take longer than writing them.
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileAtomic.sync(path, content, { mode: 0o600, fsync: durable });
}
