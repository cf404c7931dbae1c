import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    editor: { readonly codeServer: string; readonly extensions: string; readonly browser: string };
  }
}

/** The browser reaches nothing but this machine. */
const BROWSER_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Installs the packaged extension as a user would, and starts the browser that shows VS Code. */
export default async function setup(project: TestProject) {
  const { TEST_CODE_SERVER: codeServer, TEST_CHROMIUM: executablePath, PATH } = process.env;
  if (!codeServer || !executablePath) throw new Error('Run these tests with `npm run test:vscode`.');
  const home = mkdtempSync(join(tmpdir(), 'git-gen-editor-'));
  const extensions = join(home, 'extensions');
  const install = [
    '--disable-telemetry',
    '--extensions-dir',
    extensions,
    '--install-extension',
    resolve('git-gen.vsix'),
  ];
  execFileSync(process.execPath, [codeServer, ...install], {
    env: { PATH, HOME: home, EXTENSIONS_GALLERY: '{}' },
  });
  rmSync('vscode/screenshots', { recursive: true, force: true });
  const browser = await chromium.launchServer({ executablePath, args: BROWSER_FLAGS, host: '127.0.0.1' });
  project.provide('editor', { codeServer, extensions, browser: browser.wsEndpoint() });
  return async () => {
    await browser.close();
    rmSync(home, { recursive: true, force: true });
  };
}
