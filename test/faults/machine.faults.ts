import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import type { Sandbox } from '../support/sandbox.js';
import { fractions, removeLocksOfKilledGit, workInProgress } from './aftermath.js';

const NO_BUG = expect.not.stringMatching(/Unexpected failure|\n\s+at /);

/** `prefix` is shell code that sets the fault up. */
const runUnder = (box: Sandbox, prefix: string, args: readonly string[]) =>
  box.spawn('sh', ['-c', `${prefix}; exec git-gen "$@"`, 'sh', ...args]).outcome;

describe.each([[['--yes']], [['--add']], [['--add', '--push']]])('a failing write in git gen %j', (args) => {
  test.each([
    ['no file may grow', 'ulimit -f 0', false],
    ['no temporary folder', 'TMPDIR=$PWD/a.txt/none', !args.includes('--add')],
    ["a file in the place of git-gen's folder", 'touch .git/git-gen', true],
    ['a locked branch', 'touch .git/refs/heads/main.lock', false],
    ['a locked index', 'touch .git/index.lock', false],
    ['no room on stdout', 'exec >/dev/full', true],
    ['a closed stdout', 'exec >&-', true],
  ])('%s', async (_, prefix, commits) => {
    const { box, expectUntouched, expectNoneOrOneCommit, expectNextRunWorks } = await workInProgress();
    const { code, stderr } = await runUnder(box, prefix, args);
    for (const name of ['git-gen', 'refs/heads/main.lock', 'index.lock']) {
      if (prefix.endsWith(`.git/${name}`)) rmSync(box.path(`.git/${name}`));
    }
    // The limit kills git with a signal.
    if (prefix.startsWith('ulimit')) removeLocksOfKilledGit(box);
    expect([code, stderr]).toEqual([commits ? 0 : 5, NO_BUG]);
    expect(expectNoneOrOneCommit(args.includes('--add'))).toBe(commits);
    if (!commits) expectUntouched();
    await expectNextRunWorks();
  });
});

test.each([
  [['config', 'set', 'count', '3']],
  [['providers', 'use', 'offline']],
  [['providers', 'remove', 'test']],
])('git gen %j keeps the config whole when no file may grow', async (args) => {
  const { box, expectUntouched, expectNextRunWorks } = await workInProgress();
  expect(await runUnder(box, 'ulimit -f 0', args)).toMatchObject({
    stderr: expect.stringMatching(/^error: /m),
  });
  expectUntouched();
  await expectNextRunWorks();
});

describe.each([[['--yes']], [['--add']], [['--add', '--push']]])('two runs of git gen %j', (args) => {
  test.each(fractions(10))('started %f tenths of a second apart', async (fraction) => {
    const { box, expectNoneOrOneCommit, expectNextRunWorks } = await workInProgress();
    const outcomes = await Promise.all([box.run(args), sleep(fraction * 100).then(() => box.run(args))]);
    for (const { code, stderr } of outcomes) {
      expect([0, 3, 5, 6]).toContain(code);
      expect(stderr).toEqual(NO_BUG);
    }
    const committed = expectNoneOrOneCommit(args.includes('--add'));
    expect(outcomes.some(({ code }) => code === 0 || code === 6)).toBe(committed);
    await expectNextRunWorks();
  });
});
