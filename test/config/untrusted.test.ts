import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { Sandbox } from '../support/sandbox.js';

async function load(box: Sandbox) {
  const host = box.host();
  return { config: await loadConfig(host, box.root), warnings: host.remarks.join('\n') };
}

/** Each file holds a setting too, so that it shows whether it is read as prose or as TOML. */
function withPrivateFiles(): Sandbox {
  const content = 'language = "PRIVATE"';
  const box = new Sandbox().write({
    '../outside': content,
    '../home/own': content,
    '.git/note': content,
    '.env': content,
    untracked: content,
  });
  box.git('add', '.env');
  execFileSync('mkfifo', [box.path('pipe')]);
  return box;
}

describe("a repository's files", () => {
  test.each([
    ['providers', '[providers.openai]\nbase_url = "http://127.0.0.1:1/v1"'],
    ['providers', 'Providers = { x = { command = ["sh"] } }'],
    ['fallback', 'fallback = ["openai"]'],
    ['editor', 'editor = "sh"'],
    ['https_proxy', 'HTTPS_PROXY = "http://127.0.0.1:1"'],
    ['api_key_cmd', 'api_key_cmd = "sh"'],
    ['redact', 'redact = false'],
    ['allow_secrets', 'allow_secrets = true'],
    ['hook_timeout', 'hook_timeout = 11'],
  ])('cannot set %s', async (name, toml) => {
    const untouched = (await load(new Sandbox().write({ 'commitgen.toml': 'count = 2' }))).config;
    const box = new Sandbox().write({
      'commitgen.toml': `count = 2\n${toml}`,
      'GITGEN.md': `---\n${toml}\n---`,
    });
    const { config, warnings } = await load(box);
    expect(config).toEqual(untouched);
    expect(warnings).toContain(`commitgen.toml: ignored ${name},`);
    expect(warnings).toContain(`GITGEN.md: ignored ${name},`);
  });

  test("may shorten the user's hook_timeout", async () => {
    const box = new Sandbox().configure('hook_timeout = 30').write({ 'commitgen.toml': 'hook_timeout = 20' });
    expect(await load(box)).toMatchObject({ config: { settings: { hook_timeout: 20 } }, warnings: '' });
  });

  test('are read without running git', async () => {
    const box = new Sandbox().write({ 'commitgen.toml': 'count = 2', 'GITGEN.md': 'Prose' });
    const config = await loadConfig(box.host({ gitPath: box.path('no-git') }), box.root);
    expect(config).toMatchObject({ settings: { count: 2 }, guidance: 'Prose' });
  });

  test('may name a tracked template, and link to a tracked file', async () => {
    const box = new Sandbox().stage({ 'a b/[é].md': 'Template\r\n', 'AGENTS.md': 'Prose' });
    box.write({ 'commitgen.toml': 'prompt_template = "./a b/[é].md"' });
    symlinkSync('AGENTS.md', box.path('GITGEN.md'));
    expect(await load(box)).toMatchObject({
      config: { template: 'Template\n', guidance: 'Prose' },
      warnings: '',
    });
  });
});

const FORBIDDEN = [
  ['../outside', 'outside the work tree'],
  ['.git/note', 'into .git'],
  ['untracked', 'does not track untracked'],
  ['.env', 'may hold secrets'],
  ['pipe', 'not a regular file'],
  ['.', 'not a regular file'],
  ['/dev/null', 'outside the work tree'],
];

describe('a file that is not the repository’s to offer', () => {
  test.each([...FORBIDDEN, ['~/own', 'outside the work tree'], ['../absent', 'outside the work tree']])(
    "as the template %s gives way to the user's",
    async (path, reason) => {
      const box = withPrivateFiles().configure('prompt_template = "mine.md"');
      box.write({
        'commitgen.toml': `prompt_template = "${path}"`,
        '../home/.config/git-gen/mine.md': 'Mine',
      });
      const { config, warnings } = await load(box);
      expect(config).toMatchObject({ template: 'Mine', sources: { prompt_template: 'user' } });
      expect(warnings).toContain(reason);
    },
  );

  describe.each(['GITGEN.md', 'commitgen.toml', 'template.md'])('behind the tracked link %s', (link) => {
    test.each([...FORBIDDEN, [link, 'ELOOP']])('%s is not read', async (target = '', reason) => {
      const box = withPrivateFiles();
      if (link === 'template.md') box.write({ 'commitgen.toml': 'prompt_template = "template.md"' });
      symlinkSync(target, box.path(link));
      box.git('add', link);
      const { config, warnings } = await load(box);
      expect(JSON.stringify(config)).not.toContain('PRIVATE');
      expect(warnings).toContain(reason);
    });
  });

  test("is not read through a linked folder, even under a name from the user's file", async () => {
    const box = withPrivateFiles().configure('prompt_template = "docs/outside"');
    symlinkSync('..', box.path('docs'));
    const { config, warnings } = await load(box);
    expect(config.template).toBeUndefined();
    expect(warnings).toContain('outside the work tree');
  });
});

test.each(['~/own', '../../own'])("the user's own template may be anywhere: %s", async (path) => {
  const { config } = await load(withPrivateFiles().configure(`prompt_template = "${path}"`));
  expect(config.template).toContain('PRIVATE');
});

test('a template over the size limit is refused', async () => {
  const box = new Sandbox().stage({
    't.md': 'x'.repeat(70_000),
    'commitgen.toml': 'prompt_template = "t.md"',
  });
  await expect(load(box)).rejects.toThrow('t.md is 69 KB; the limit is 64 KB.');
});
