import { dirname, join, resolve } from 'node:path';
import { GitGenError } from '../errors.js';
import type { Host } from '../host.js';
import { homeDirectory, userConfigPath } from '../storage/locations.js';
import { readSmallText, readTrackedText, Untrusted, type WorkTree } from './files.js';
import { isTrusted, type Layer } from './layers.js';

async function findTemplate(host: Host, tree: WorkTree | undefined, { source }: Layer, path: string) {
  const inHome = /^~[/\\]/.test(path);
  if (!isTrusted(source)) {
    if (inHome) throw new Untrusted('it leads outside the work tree');
    return tree && readTrackedText(tree, path);
  }
  if (inHome) return readSmallText(join(homeDirectory(host.env), path.slice(2)), host.reporter);
  const full = resolve(source === 'user' ? dirname(userConfigPath(host)) : host.cwd, path);
  const text = readSmallText(full, host.reporter);
  // The user chose the name, but what lies under it in a work tree is the repository's choice.
  return text === undefined && full !== path && tree ? readTrackedText(tree, path) : text;
}

/** The text of the template that `layer` names; `undefined`, with a warning, if it may not be read. */
export async function readTemplate(host: Host, tree: WorkTree | undefined, layer: Layer, path: string) {
  const line = layer.entries.find(({ key }) => key[0] === 'prompt_template')?.line;
  const subject = `${layer.file ? `${layer.file}, line ${line}: ` : ''}prompt_template "${path}"`;
  try {
    const text = await findTemplate(host, tree, layer, path);
    if (text?.trim()) return text;
    const cause = `${subject} ${text === undefined ? 'does not exist' : 'is empty'}.`;
    throw new GitGenError('config', cause, 'Correct the path, or remove the setting.');
  } catch (error) {
    if (!(error instanceof Untrusted)) throw error;
    host.reporter.warn(`${subject} is ignored: ${error.message}.`);
    return undefined;
  }
}
