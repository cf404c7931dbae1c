import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// `npm install -g <git URL>` runs this script without the development dependencies.
if (!existsSync('node_modules/esbuild')) {
  execSync('npm ci --global=false --prefix . --ignore-scripts --include=dev', { stdio: 'inherit' });
}
await import('./build.js');
