import { spawnSync } from 'node:child_process';

/** Stops the script with the cause and the next step, and no stack. */
export function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** Runs a program in view, and stops the script if it fails. */
export function run(program, args, options = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = program === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(program, args, { stdio: 'inherit', shell, ...options });
  if (status !== 0) fail(`\`${[program, ...args].join(' ')}\` failed${error ? `: ${error.message}` : ''}.`);
}
