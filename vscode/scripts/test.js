// Packages the extension, and tests the .vsix in real VS Code. Arguments go to vitest.
import { spawnSync } from 'node:child_process';
import { installEditor } from './install-editor.js';
import { run } from './run.js';
import { findProgram, requirePrograms } from './system-packages.js';

/** Runs a command in a network that has only loopback. */
const ISOLATE = ['--net', '--map-root-user', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'];

// It also moves to the project's root.
await import('./package.js');
requirePrograms({ chromium: 'chromium' });
const env = { ...process.env, TEST_CODE_SERVER: installEditor(), TEST_CHROMIUM: findProgram('chromium') };
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'vscode/vitest.config.ts'];
const args = [...vitest, ...process.argv.slice(2)];
if (spawnSync('unshare', [...ISOLATE, 'true']).status === 0) {
  run('unshare', [...ISOLATE, process.execPath, ...args], { env });
} else {
  console.log("No network namespace can be made here, so the tests use this machine's network.");
  run(process.execPath, args, { env });
}
