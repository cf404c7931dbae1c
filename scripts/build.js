import { execSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleOptions } from './bundle-options.js';
import { thirdPartyLicences } from './licences.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const { metafile } = await build({
  ...bundleOptions,
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  metafile: true,
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', thirdPartyLicences(metafile));
execSync('node scripts/run-typescript.js scripts/write-man-page.ts', { stdio: 'inherit' });
execSync('node node_modules/typescript/bin/tsc --project tsconfig.build.json', { stdio: 'inherit' });
