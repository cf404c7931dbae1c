import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { type Environment, type Host, variable } from '../host.js';

export function homeDirectory(env: Environment): string {
  return variable(env, process.platform === 'win32' ? 'USERPROFILE' : 'HOME') ?? homedir();
}

function baseDirectory(env: Environment, xdgName: string, windowsName: string, underHome: string): string {
  const xdg = variable(env, xdgName);
  // The XDG specification has relative paths ignored; one would point into the current repository.
  if (xdg && isAbsolute(xdg)) return xdg;
  const windows = process.platform === 'win32' ? variable(env, windowsName) : undefined;
  return windows ?? join(homeDirectory(env), underHome);
}

export function userConfigPath({ env, cwd }: Pick<Host, 'env' | 'cwd'>): string {
  const named = variable(env, 'GITGEN_CONFIG');
  if (named) return resolve(cwd, named);
  return join(baseDirectory(env, 'XDG_CONFIG_HOME', 'APPDATA', '.config'), 'git-gen', 'commitgen.toml');
}

export function stateDirectory(env: Environment): string {
  return join(baseDirectory(env, 'XDG_STATE_HOME', 'LOCALAPPDATA', '.local/state'), 'git-gen');
}
