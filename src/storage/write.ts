import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Writes a file that only its owner can read, whole or not at all. A symlink is followed, not replaced. */
export async function writePrivateFile(
  path: string,
  content: string,
  { durable = true } = {},
): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFileAtomic(path, content, { mode: 0o600, fsync: durable });
}
