import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fail, run } from './run.js';

export function findProgram(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** As root, installs the Debian package of each program that is missing. `packages` maps programs to packages. */
export function requirePrograms(packages) {
  const missing = Object.entries(packages).flatMap(([program, name]) => (findProgram(program) ? [] : name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) {
    fail(
      `The tests need ${missing.join(', ')}. Install them and run again; on Debian: sudo apt-get install ${missing.join(' ')}`,
    );
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const apt = (...args) =>
    run('apt-get', ['-qq', '-o', 'Acquire::Retries=3', '-o', 'DPkg::Lock::Timeout=300', ...args], {
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  console.log(`Installing ${missing.join(', ')}`);
  apt('update');
  apt('install', '--yes', '--no-install-recommends', ...missing);
}
