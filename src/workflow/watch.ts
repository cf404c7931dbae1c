import { existsSync } from 'node:fs';
import { cancelled, GitGenError, messageOf } from '../errors.js';
import { operationInProgress } from '../git/operation.js';
import type { Repository } from '../git/repository.js';
import type { Host } from '../host.js';
import { watchEdits } from '../watch/edits.js';

const BUSY_POLL_MS = 1000;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 300_000;

/** Rings at the time it was last set to, and stays silent while unset. */
class Alarm {
  private timer?: NodeJS.Timeout;
  private wake?: () => void;
  private rung = false;

  get isSet(): boolean {
    return this.timer !== undefined || this.rung;
  }

  set(ms: number): void {
    clearTimeout(this.timer);
    this.rung = false;
    this.timer = setTimeout(() => this.ring(), ms);
  }

  ring(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.rung = true;
    this.wake?.();
  }

  async wait(): Promise<void> {
    if (!this.rung) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    this.rung = false;
  }
}

function busyWith(repository: Repository): string | undefined {
  const operation = operationInProgress(repository);
  if (operation) return `\`git ${operation}\` is in progress`;
  return existsSync(`${repository.indexPath}.lock`) ? 'another git process holds index.lock' : undefined;
}

/** Resolves to whether trying again later may help without another edit. */
async function attempt(commitOnce: () => Promise<void>, { reporter, signal }: Host): Promise<boolean> {
  try {
    await commitOnce();
    return false;
  } catch (error) {
    const known = error instanceof GitGenError ? error : undefined;
    if (known?.code === 'nothing_to_commit' || signal.aborted) return false;
    reporter.warn(`${messageOf(error)} ${known?.hint ?? ''}`);
    return known === undefined || ['provider', 'sync', 'git'].includes(known.code);
  }
}

/** Calls `commitOnce` whenever edits have been quiet for `quietMs`, until the user cancels. No failure ends it. */
export async function watchAndCommit(
  repository: Repository,
  host: Host,
  quietMs: number,
  commitOnce: () => Promise<void>,
): Promise<never> {
  const { reporter, signal } = host;
  const alarm = new Alarm();
  const edits = await watchEdits(repository, reporter, () => signal.aborted || alarm.set(quietMs));
  signal.addEventListener('abort', () => alarm.ring());
  reporter.notice(
    `Watching ${repository.root}; committing after ${quietMs / 1000} s without edits. Ctrl-C stops.`,
  );
  // What was edited before the watch began counts too.
  alarm.set(quietMs);
  let pause: string | undefined;
  let failures = 0;
  try {
    while (!signal.aborted) {
      await alarm.wait();
      await edits.settled();
      if (signal.aborted || alarm.isSet) continue;
      const busy = busyWith(repository);
      if (busy && busy !== pause) reporter.notice(`Paused while ${busy}.`);
      pause = busy;
      if (busy) {
        alarm.set(BUSY_POLL_MS);
        continue;
      }
      failures = (await attempt(commitOnce, host)) ? failures + 1 : 0;
      if (failures > 0 && !alarm.isSet)
        alarm.set(Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** (failures - 1)));
    }
  } finally {
    edits.close();
    alarm.ring();
  }
  throw cancelled();
}
