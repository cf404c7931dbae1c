// Runs a development tool written in TypeScript, which Node 20 cannot load by itself.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { bundleOptions } from './bundle-options.js';

const [entry] = process.argv.splice(2, 1);
const outfile = resolve('node_modules/.cache/git-gen', `tool-${process.pid}.mjs`);
await build({ ...bundleOptions, entryPoints: [entry], outfile, external: ['@lydell/node-pty'] });
process.on('exit', () => rmSync(outfile, { force: true }));
await import(pathToFileURL(outfile).href);
