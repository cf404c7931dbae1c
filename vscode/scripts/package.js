// Builds git-gen.vsix in the project's root, from a complete extension folder in vscode/dist.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { fail, run } from './run.js';

const LARGEST_VSIX = 2_000_000;
const VSIX = 'git-gen.vsix';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The stamp is written last, so an interrupted install is done again. */
function installTools() {
  const stamp = 'vscode/node_modules/.installed';
  const wanted = createHash('sha256').update(readFileSync('vscode/package-lock.json')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  const options = [
    '--prefix',
    '.',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  run('npm', ['ci', ...options], { cwd: 'vscode' });
  writeFileSync(stamp, wanted);
}

async function bundle() {
  const [{ build }, { bundleOptions }, { thirdPartyLicences }] = await Promise.all([
    import('esbuild'),
    import('../../scripts/bundle-options.js'),
    import('../../scripts/licences.js'),
  ]);
  const { metafile } = await build({
    ...bundleOptions,
    entryPoints: ['vscode/src/extension.ts'],
    outfile: 'vscode/dist/extension.cjs',
    external: ['vscode'],
    // VS Code loads CommonJS, which needs none of the shims. Only through require() does it add the system's certificates to TLS.
    format: 'cjs',
    banner: {},
    define: {},
    supported: { 'dynamic-import': false },
    metafile: true,
  });
  writeFileSync('vscode/dist/THIRD-PARTY-LICENSES.txt', thirdPartyLicences(metafile));
}

function addDocuments() {
  const {
    devDependencies: _tools,
    private: _private,
    type: _type,
    ...manifest
  } = readJson('vscode/package.json');
  const files = ['extension.cjs', 'README.md', 'LICENSE', 'THIRD-PARTY-LICENSES.txt'];
  const { version } = readJson('package.json');
  writeFileSync('vscode/dist/package.json', JSON.stringify({ ...manifest, version, files }, null, 2));
  // An extension's page shows only images that are on the web.
  writeFileSync(
    'vscode/dist/README.md',
    readFileSync('vscode/README.md', 'utf8').replace(/^!\[.*\r?\n/gm, ''),
  );
  copyFileSync('LICENSE', 'vscode/dist/LICENSE');
}

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
if (!existsSync('node_modules/esbuild')) fail('The build tools are missing. Run `npm ci` first.');
installTools();
run(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'vscode']);
for (const stale of ['vscode/dist', VSIX]) rmSync(stale, { recursive: true, force: true });
await bundle();
addDocuments();
const vsce = [
  '../node_modules/@vscode/vsce/vsce',
  'package',
  '--no-dependencies',
  '--allow-missing-repository',
];
run(process.execPath, [...vsce, '--out', `../../${VSIX}`], { cwd: 'vscode/dist' });
if (statSync(VSIX).size >= LARGEST_VSIX)
  fail(`${VSIX} has grown to 2 MB or more. Look for what the bundle has gained.`);
