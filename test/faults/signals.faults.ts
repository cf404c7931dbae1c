import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { BINARY, type Sandbox } from '../support/sandbox.js';
import {
  fractions,
  removeLockOfInterruptedGit,
  removeLocksOfKilledGit,
  workInProgress,
} from './aftermath.js';

/** A terminal sends Ctrl-C to git as well; `kill` reaches git-gen alone, and a dying machine stops both. */
const BLOWS = [
  ['SIGINT', 'group'],
  ['SIGINT', 'process'],
  ['SIGKILL', 'process'],
  ['SIGKILL', 'group'],
] as const;
type Blow = (typeof BLOWS)[number];

/** Strikes after `fraction` of the time that the same command takes in a scene of its own. */
async function strike(box: Sandbox, args: readonly string[], [signal, target]: Blow, fraction: number) {
  const rehearsal = await workInProgress();
  const started = performance.now();
  await rehearsal.box.run(args);
  const duration = performance.now() - started;

  const child = spawn(process.execPath, [BINARY, ...args], { cwd: box.root, env: box.env, detached: true });
  child.stdout.resume();
  const said = text(child.stderr);
  // It closes only when any git that outlives it has finished.
  const closed = once(child, 'close');
  // Nothing happens in the first part of a run but Node's own start.
  await sleep(duration * (0.3 + 0.7 * fraction));
  if (child.pid && child.exitCode === null) process.kill(target === 'group' ? -child.pid : child.pid, signal);
  await closed;
  if (signal === 'SIGKILL' && target === 'group') removeLocksOfKilledGit(box);
  const leftLock = signal === 'SIGINT' && removeLockOfInterruptedGit(box);
  // Such a lock stops git-gen from putting things back, which it must then say.
  return { code: child.exitCode, wasBlocked: leftLock && /put back.*delete that file/.test(await said) };
}

describe.each(BLOWS)('%s to the %s', (...blow) => {
  const [signal] = blow;

  describe.each([[['--yes']], [['--add', '--pull', '--push']]])('git gen %j', (args) => {
    test.each(fractions(14))('at %f of the run', async (fraction) => {
      const { box, config, expectUntouched, expectNoneOrOneCommit, expectNextRunWorks } =
        await workInProgress();
      const { code, wasBlocked } = await strike(box, args, blow, fraction);
      const committed = expectNoneOrOneCommit(args.includes('--add'));
      // Without a code, the signal ended Node itself.
      expect(committed ? [null, 0, 6] : [null, 130]).toContain(code);
      if (!committed && signal === 'SIGINT' && !wasBlocked) expectUntouched();
      expect(box.read(box.userConfigPath)).toBe(config);
      await expectNextRunWorks();
    });
  });

  test.each(fractions(5))('git gen split at %f of the run', async (fraction) => {
    const { box, expectUntouched, expectNextRunWorks } = await workInProgress();
    const [start, staged] = [box.git('rev-parse', 'HEAD'), box.git('write-tree')];
    const { wasBlocked } = await strike(box, ['split', '--yes', '--provider', 'offline'], blow, fraction);
    if (wasBlocked) expect((await box.run(['undo'])).code).toBe(0);
    expect(box.git('write-tree')).toBe(staged);
    if (box.git('rev-parse', 'HEAD') === start) expectUntouched();
    else if (signal === 'SIGINT') expect(box.git('rev-parse', 'HEAD^{tree}')).toBe(staged);
    await expectNextRunWorks();
  });

  test.each(fractions(5))('git gen config set at %f of the run', async (fraction) => {
    const { box, config, expectNextRunWorks } = await workInProgress();
    await strike(box, ['config', 'set', 'retry_attempts', '2'], blow, fraction);
    const changed = config.replace('retry_attempts = 1', 'retry_attempts = 2');
    expect([config, changed]).toContain(box.read(box.userConfigPath));
    expect((await box.run(['config', 'set', 'retry_attempts', '2'])).code).toBe(0);
    await expectNextRunWorks();
  });
});
