import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { PROVIDER_SETTINGS, SETTINGS, TASKS } from '../../src/config/settings.js';
import { PROJECT_ROOT, Sandbox } from '../support/sandbox.js';

const example = readFileSync(join(PROJECT_ROOT, 'commitgen.toml.example'), 'utf8');
const uncommented = example.replace(/^#(?=[\w[])/gm, '');

test('a plain copy changes nothing, as either file', async () => {
  const box = new Sandbox();
  const host = box.host();
  const untouched = await loadConfig(host, box.root);
  box.configure(example).write({ 'commitgen.toml': example });
  expect(await loadConfig(host, box.root)).toEqual(untouched);
  expect(host.remarks).toEqual([]);
});

test('it shows every key, and each arrives as written', async () => {
  const box = new Sandbox().configure(uncommented).stage({ '.github/commit-prompt.md': 'Template' });
  const { settings, choices, providers, template } = await loadConfig(box.host(), box.root);
  const { source, ...choice } = choices[0] ?? { tasks: {} };
  expect({ ...settings, ...choice, providers }).toEqual(parse(uncommented));
  expect(template).toBe('Template');
  expect(Object.keys(parse(uncommented))).toEqual([...Object.keys(SETTINGS), 'tasks', 'providers']);
  expect(Object.keys(choice.tasks)).toEqual(TASKS);
  expect(new Set(Object.values(providers).flatMap(Object.keys))).toEqual(
    new Set(Object.keys(PROVIDER_SETTINGS)),
  );
});

test('what it calls a default is one', async () => {
  const box = new Sandbox();
  const { exclude, fallback, ...defaults } = (await loadConfig(box.host(), box.root)).settings;
  expect(parse(uncommented.match(/^.* # default$/gm)?.join('\n') ?? '')).toEqual(defaults);
});
