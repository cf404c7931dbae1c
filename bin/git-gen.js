#!/usr/bin/env node
// Starts the bundle with the code that the build has compiled. Another version of Node ignores that and compiles it anew.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, '../dist/cli.cjs');
const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
// The build asks it for that code.
module.exports = script;
script.runInThisContext()(require, filename);
