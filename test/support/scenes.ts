// Situations that many tests start from.
import { type Reply, startModelServer } from './model-server.js';
import { Sandbox } from './sandbox.js';

export const MESSAGE = 'feat: add a greeting';
export const GREETING = { 'greet.js': 'export function greet() {}\n' };

/** One commit, `greet.js` staged on top of it, and a model that gives `replies` in turn. */
export async function stagedWithModel(...replies: Reply[]) {
  const server = await startModelServer({ replies: replies.length > 0 ? replies : [MESSAGE] });
  const box = new Sandbox().commit('chore: start', { 'README.md': '# Shop\n' }).stage(GREETING);
  return { box: box.configure(server.config('retry_attempts = 1')), server };
}

/** One commit of `a.txt` and `b.txt`, and no model. */
export function started(): Sandbox {
  return new Sandbox().commit('chore: start', { 'a.txt': 'a\n', 'b.txt': 'b\n' });
}

/** Adds an empty bare repository as a remote. Returns a way to run git in it. */
export function addRemote(box: Sandbox, name = 'origin') {
  const path = box.path(`../${name}.git`);
  box.git('init', '--quiet', '--bare', path);
  box.git('remote', 'add', name, path);
  return (...args: string[]) => box.git('--git-dir', path, ...args);
}

/** `started`, with main pushed to origin and tracking it. */
export function pushedToOrigin() {
  const box = started();
  const origin = addRemote(box);
  box.git('push', '--quiet', '--set-upstream', 'origin', 'main');
  return { box, origin };
}

/** Pushes a commit to origin's main from another clone. */
export function pushFromElsewhere(box: Sandbox, subject: string, name: string, content: string): void {
  const clone = box.path(`../clone-${subject.replace(/\W/g, '')}`);
  box.git('clone', '--quiet', box.path('../origin.git'), clone);
  box.write({ [`${clone}/${name}`]: content }).git('-C', clone, 'add', '--all');
  box.git('-C', clone, 'commit', '--quiet', '--message', subject);
  box.git('-C', clone, 'push', '--quiet');
}

/** Leaves `git <operation> side` stopped at a conflict in `a.txt`. */
export async function stopAtConflict(
  box: Sandbox,
  operation: 'merge' | 'cherry-pick' | 'rebase',
  subject = 'Change a on side',
) {
  box.git('switch', '--quiet', '--create', 'side');
  box.commit(subject, { 'a.txt': 'side\n' }).git('switch', '--quiet', 'main');
  box.commit('Change a on main', { 'a.txt': 'main\n' });
  await box.spawn('git', [operation, 'side']).outcome;
}

/** HEAD, the index and the work tree, to show that a run left them alone. */
export function snapshot(box: Sandbox): string[] {
  const head = box.git('rev-list', '--ignore-missing', '--max-count=1', 'HEAD', '--');
  return [
    head,
    box.git('ls-files', '--stage'),
    box.git('status', '--porcelain', '--untracked-files=all'),
    box.git('diff'),
  ];
}

/** A promise to hold a reply on, and the way to let it go. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** Options for `vi.waitFor` that suit a loaded machine. */
export const PATIENTLY = { timeout: 30_000, interval: 25 };
