// Runs the command once on a scratch repository, and keeps the code that V8 compiled for it. That spares every later start the work.
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

const REPLY = {
  choices: [{ delta: { content: 'feat: add a total\n\nThe cart needs it.' }, finish_reason: 'stop' }],
};
// The code is kept for V8's default flags, so this run must not change them.
const RUN_AND_KEEP = `
  require('node:v8').setFlagsFromString = () => {};
  const script = require(process.argv[1]);
  process.on('exit', () => require('node:fs').writeFileSync(process.env.CODE_CACHE, script.createCachedData()));
`;

export async function writeCodeCache(path) {
  const home = mkdtempSync(join(tmpdir(), 'git-gen-build-'));
  const model = createServer((_request, response) =>
    response
      .setHeader('content-type', 'text/event-stream')
      .end(`data: ${JSON.stringify(REPLY)}\n\ndata: [DONE]\n\n`),
  );
  try {
    await once(model.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${model.address().port}/v1`;
    const { PATH, SystemRoot } = process.env;
    const GITGEN_CONFIG = join(home, 'settings.toml');
    const env = {
      PATH,
      SystemRoot,
      HOME: home,
      GIT_CONFIG_NOSYSTEM: '1',
      GITGEN_CONFIG,
      CODE_CACHE: resolve(path),
    };
    const options = { cwd: join(home, 'shop'), env };
    const git = (...args) => execFileSync('git', args, { ...options, stdio: 'pipe' });
    const provider = `type = "openai-compatible"\nbase_url = "${url}"\nmodel = "local"\n`;
    writeFileSync(GITGEN_CONFIG, `provider = "local"\n[providers.local]\n${provider}`);
    writeFileSync(join(home, '.gitconfig'), '[user]\nname = git-gen\nemail = build@example.com\n');
    execFileSync('git', ['init', '--quiet', options.cwd], { env, stdio: 'pipe' });
    let source = '';
    for (const name of ['cart', 'price', 'tax', 'total']) {
      source += `export function ${name}() {}\n`;
      writeFileSync(join(options.cwd, 'shop.js'), source);
      git('add', '--all');
      if (name !== 'total') git('commit', '--message', `feat: add ${name}`);
    }
    await promisify(execFile)(process.execPath, ['--eval', RUN_AND_KEEP, resolve('bin/git-gen.js')], options);
  } finally {
    model.close();
    rmSync(home, { recursive: true, force: true });
  }
}
