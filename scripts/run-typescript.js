// Runs a development tool written in TypeScript, which Node 20 cannot load by itself.
import { basename, dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { bundleOptions } from './bundle-options.js';

const [entry] = process.argv.splice(2, 1);
const outfile = resolve('node_modules/.cache/git-gen', `${basename(dirname(entry))}-${basename(entry)}.mjs`);
await build({ ...bundleOptions, entryPoints: [entry], outfile });
await import(pathToFileURL(outfile).href);
