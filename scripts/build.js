import { execSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleOptions } from './bundle-options.js';
import { writeCodeCache } from './code-cache.js';
import { writeCommandBundle } from './command-bundle.js';
import { thirdPartyLicences } from './licences.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await build({
  ...bundleOptions,
  entryPoints: ['src/index.ts'],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
});
const metafile = await writeCommandBundle('dist/cli.cjs');
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', thirdPartyLicences(metafile));
await writeCodeCache('dist/cli.cjs.cache').catch((error) =>
  console.warn(`git-gen will start more slowly, as its trial run failed: ${error.message}`),
);
execSync('node scripts/run-typescript.js scripts/write-man-page.ts', { stdio: 'inherit' });
execSync('node node_modules/typescript/bin/tsc --project tsconfig.build.json', { stdio: 'inherit' });
