// The command is one function that bin/git-gen.js calls. Node's loader for ES modules is slower, and takes no compiled code.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleOptions } from './bundle-options.js';

/** Modules of Node's that take milliseconds to load, for a use that the command never makes of them. */
const STAND_INS = {
  // undici is never asked to speak HTTP/2.
  'node:http2': 'exports.constants = {};',
  // write-file-atomic puts the thread in a temporary file's name, and there is only one.
  worker_threads: 'exports.threadId = 0;',
};

const standIns = {
  name: 'stand-ins',
  setup({ onResolve, onLoad }) {
    const filter = new RegExp(`^(${Object.keys(STAND_INS).join('|')})$`);
    onResolve({ filter }, ({ path }) => ({ path, namespace: 'stand-in' }));
    onLoad({ filter, namespace: 'stand-in' }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Resolves to esbuild's metafile. */
export async function writeCommandBundle(outfile) {
  const { metafile, outputFiles } = await build({
    ...bundleOptions,
    entryPoints: ['src/cli/main.ts'],
    outfile,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: {},
    banner: { js: "(function (require, __filename) {'use strict';" },
    footer: { js: '})' },
    // Names stay, for the stack traces of --verbose.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    lineLimit: 200,
    plugins: [standIns],
    metafile: true,
    write: false,
  });
  // esbuild leaves other characters than ASCII in patterns, and one is enough to double the text's size in memory.
  writeFileSync(outfile, outputFiles[0].text.replace(/[\x80-\uffff]/g, escaped));
  return metafile;
}
