import { type SimpleGitOptions, simpleGit } from 'simple-git';
import { type GitCall, type GitResult, gitMissing } from './result.js';

// simple-git guards servers against their callers' environment. Here it is the user's own, and must reach git whole.
const ALLOW_EVERYTHING: SimpleGitOptions['unsafe'] = new Proxy(
  {},
  { get: (_, key) => key !== 'recommended' },
);

export async function runBuffered({ executable, cwd, env, args, input }: GitCall): Promise<GitResult> {
  let result: GitResult | undefined;
  await simpleGit({
    baseDir: cwd,
    binary: executable,
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    unsafe: ALLOW_EVERYTHING,
    // The default also starts a timer on exit, which keeps the process alive.
    completion: { onClose: true, onExit: false },
    input: () => input,
    // Only the exit code tells success from failure, and only this hook sees it and the raw bytes.
    errors(_error, { exitCode, stdOut, stdErr }) {
      result = { exitCode, stdout: Buffer.concat(stdOut), stderr: Buffer.concat(stdErr).toString('utf8') };
      return undefined;
    },
  })
    .env({ ...env })
    // simple-git waits 50 ms after a command that printed nothing; an empty chunk counts as output.
    .outputHandler((_command, stdout) => queueMicrotask(() => stdout.emit('data', Buffer.alloc(0))))
    .raw([...args]);
  // A negative code is the system's error number: the process never started.
  if (!result || result.exitCode < 0) throw gitMissing(executable);
  return result;
}
