import type { Repository } from './repository.js';

/** Each is absent when no .gitattributes line mentions it. */
export interface Attributes {
  diff?: boolean;
  generated?: boolean;
  vendored?: boolean;
}

const NAMES = new Map<string, keyof Attributes>([
  ['diff', 'diff'],
  ['linguist-generated', 'generated'],
  ['linguist-vendored', 'vendored'],
]);

/** Paths are byte strings. Only files that have one of the attributes are in the result. */
export async function readAttributes(
  { git }: Repository,
  paths: readonly string[],
): Promise<Map<string, Attributes>> {
  const result = new Map<string, Attributes>();
  if (paths.length === 0) return result;
  let output = '';
  // --all prints only what is set, and without GIT_FLUSH=0 git would write once for each path.
  const args = ['check-attr', '-z', '--stdin', '--all'];
  for await (const chunk of git
    .withEnv({ GIT_FLUSH: '0' })
    .stream(args, Buffer.from(paths.join('\0'), 'latin1'))) {
    output += chunk.toString('latin1');
  }
  const fields = output.split('\0');
  for (let index = 0; index + 2 < fields.length; index += 3) {
    const [path = '', attribute = '', value] = fields.slice(index, index + 3);
    const name = NAMES.get(attribute);
    if (name) result.set(path, { ...result.get(path), [name]: value !== 'unset' && value !== 'false' });
  }
  return result;
}
