import { existsSync, lstatSync, mkdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { parse } from 'smol-toml';
import { describe, expect, test } from 'vitest';
import { type Edit, editUserConfig, set, setProvider, unset } from '../../src/config/edit.js';
import { Sandbox } from '../support/sandbox.js';

const put = (key: string, value: unknown) => set(key.split('.'), value);
const drop = (key: string) => unset(key.split('.'));

describe('an edit changes nothing but its key', () => {
  // biome-ignore format: one case a line
  test.each<[string, Edit, string]>([
    ['', put('count', '3'), 'count = 3\n'],
    ['# mine\n  Count=1   # few\n', put('count', 3), '# mine\n  Count=3   # few\n'],
    ['cache = true', put('count', 3), 'cache = true\ncount = 3\n'],
    ['exclude = [\n  "a#]", # x\n]\ncount = 1\n', put('exclude', ['b']), 'exclude = ["b"]\ncount = 1\n'],
    ['language = """\ncount = 1\n"""\n', put('count', 2), 'language = """\ncount = 1\n"""\ncount = 2\n'],
    ['# top\n\n# work\n[providers.a]\n', put('count', 3), '# top\n\ncount = 3\n\n# work\n[providers.a]\n'],
    ['[providers.a]\nmodel = "m"\n', put('model', 'x'), 'model = "x"\n\n[providers.a]\nmodel = "m"\n'],
    ['count = 1\n', put('tasks.pr', 'a/b'), 'count = 1\n\n[tasks]\npr = "a/b"\n'],
    ['[providers.A] # a\n\n[tasks]\n', put('providers.a.model', 'm'), '[providers.A] # a\nmodel = "m"\n\n[tasks]\n'],
    ['tasks.pr = "a"\n', put('tasks.split', 'b'), 'tasks.pr = "a"\ntasks.split = "b"\n'],
    ['tasks = { PR = "a" } # t\n', put('tasks.pr', 'b'), 'tasks = { PR = "b" } # t\n'],
    ['tasks = {pr="a", split="b"}\n', drop('tasks.pr'), 'tasks = { split = "b" }\n'],
    ['tasks = {pr="a"}\n', drop('tasks.judge'), 'tasks = {pr="a"}\n'],
    ['# why\ncount = 1 # few\ncache = true\n', drop('count'), '# why\ncache = true\n'],
    ['stlye = 1\n', drop('stlye'), ''],
    ['count = 1\n\n[providers.a]\nmodel = "m"\n\n[providers.a.headers]\nX = "y"\n\n[providers.ab]\n', drop('providers.a'), 'count = 1\n\n[providers.ab]\n'],
    ['style = “plain”\ncount = 1\n', put('style', 'Plain'), 'style = "plain"\ncount = 1\n'],
    ['style =\n', put('style', 'plain'), 'style = "plain"\n'],
    ['exclude = ["a"\ncount = 1\n', put('count', 2), 'exclude = ["a"\ncount = 2\n'],
    ['count = 1\ncount = 2\n', put('count', 3), 'count = 3\n'],
    ['', setProvider('My.Host', {}), '[providers."my.host"]\n'],
    ['[providers.a] # w\napi_key = "k"\nmodel = "m" # m\n', setProvider('a', { model: 'n', priority: 1 }), '[providers.a] # w\nmodel = "n" # m\npriority = 1\n'],
    ['', setProvider('a', { model: 'm', headers: { 'X-A': 'b' } }), '[providers.a]\nmodel = "m"\n\n[providers.a.headers]\nX-A = "b"\n'],
  ])('%j, case %#', (before, edit, after) => expect(edit(before)).toBe(after));

  test('any run of edits on any layout gives valid TOML with the last values', () => {
    const layouts = [
      '',
      'providers.a.model = "m"\ntasks = { judge = "j" }',
      '[providers]\na = { headers = { Y = "y" } }\n[providers.b.headers]\nY = "y"',
      '[providers.a]\nheaders.Y = "y"\n[providers.b]\nheaders = {}\n[tasks]',
    ];
    const keys = [
      'model',
      'tasks.pr',
      'providers.a.model',
      'providers.b.model',
      'providers.a.headers.X',
      'providers.b.headers.X',
    ];
    const value = fc.string({ unit: 'binary' }).map((text) => `<${text}>`);
    const steps = fc.array(fc.tuple(fc.constantFrom(...keys), fc.option(value)));
    fc.assert(
      fc.property(fc.constantFrom(...layouts), steps, (layout, changes) => {
        const text = changes.reduce((all, [key, item]) => (item ? put(key, item) : drop(key))(all), layout);
        for (const [key, item] of new Map(changes)) {
          if (item) expect(parse(text)).toHaveProperty(key, item);
          else expect(parse(text)).not.toHaveProperty(key);
        }
      }),
    );
  });
});

describe('the file', () => {
  test('is made private, keeps CRLF, and stays behind its symlink', async () => {
    const box = new Sandbox().write({
      '../dotfiles.toml': Buffer.from('\ufeff# é\r\ncount = 1\r\n', 'utf16le'),
    });
    mkdirSync(box.path('../home/.config/git-gen'), { recursive: true });
    symlinkSync(box.path('../dotfiles.toml'), box.userConfigPath);
    expect(await editUserConfig(box.host(), [put('cache', 'no')])).toBe(true);
    expect(box.read('../dotfiles.toml')).toBe('# é\r\ncount = 1\r\ncache = false\r\n');
    expect(lstatSync(box.userConfigPath).isSymbolicLink()).toBe(true);
    expect(statSync(box.userConfigPath).mode & 0o777).toBe(0o600);
  });

  test('is not rewritten from a guessed code page', async () => {
    const box = new Sandbox().configure(Buffer.from('# é\n', 'latin1'));
    await expect(editUserConfig(box.host(), [put('count', 1)])).rejects.toThrow('is not UTF-8');
  });

  test('is not created by an edit that changes nothing', async () => {
    const box = new Sandbox();
    expect(await editUserConfig(box.host(), [drop('count')])).toBe(false);
    expect(existsSync(box.userConfigPath)).toBe(false);
  });

  test('loses no edit when many wait on a lock that a killed run left', async () => {
    const box = new Sandbox().configure('count = 1\n');
    mkdirSync(`${box.userConfigPath}.lock`);
    utimesSync(`${box.userConfigPath}.lock`, 0, 0);
    const increment = () => editUserConfig(box.host(), ({ count = 0 }) => [put('count', count + 1)]);
    await Promise.all(Array.from({ length: 8 }, increment));
    expect(box.read(box.userConfigPath)).toBe('count = 9\n');
  });
});
