// The ways of running git that simple-git does not offer.
import { type ChildProcess, spawn } from 'node:child_process';
import { channel } from 'node:diagnostics_channel';
import { constants } from 'node:os';
import { type GitCall, type GitResult, gitFailure, gitMissing } from './result.js';

const KEPT_STDERR_CHARS = 16_384;

/** A diagnostics channel that hears how many bytes a streamed output has grown to. */
export const OUTPUT_BYTES_CHANNEL = 'git-gen:output-bytes';
const outputBytes = channel(OUTPUT_BYTES_CHANNEL);

function finished(child: ChildProcess, call: GitCall): Promise<GitResult> {
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-KEPT_STDERR_CHARS);
  });
  return new Promise((resolve, reject) => {
    child.on('error', () => reject(gitMissing(call.executable)));
    child.on('close', (code, signal) => {
      const exitCode = code ?? 128 + (signal ? constants.signals[signal] : 0);
      resolve({ exitCode, stdout: Buffer.alloc(0), stderr });
    });
  });
}

export function runCollected(call: GitCall): Promise<GitResult> {
  const child = spawn(call.executable, call.args, {
    cwd: call.cwd,
    env: call.env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return collected(child, call);
}

async function collected(child: ChildProcess, call: GitCall): Promise<GitResult> {
  const chunks: Buffer[] = [];
  child.stdout?.on('data', (chunk: Buffer) => chunks.push(chunk));
  return { ...(await finished(child, call)), stdout: Buffer.concat(chunks) };
}

export async function* streamOutput(call: GitCall): AsyncGenerator<Buffer> {
  const child = spawn(call.executable, call.args, { cwd: call.cwd, env: call.env, windowsHide: true });
  const outcome = finished(child, call);
  outcome.catch(() => {}); // Awaited below, unless the reader leaves first.
  // git may exit before it has read all input; its exit code tells.
  child.stdin.on('error', () => {}).end(call.input);
  try {
    let bytes = 0;
    for await (const chunk of child.stdout) {
      bytes += chunk.length;
      outputBytes.publish(bytes);
      yield chunk;
    }
    const { exitCode, stderr } = await outcome;
    if (exitCode !== 0) throw gitFailure(call.args, stderr);
  } finally {
    child.kill();
  }
}

export interface AttachOptions {
  /** Stops git, as when a script is sent SIGTERM. Ctrl-C on a terminal reaches git by itself. */
  readonly signal?: AbortSignal;
  /** Passes stdin on, for an editor or a passphrase. */
  readonly stdin?: boolean;
  /** Starts git with no controlling terminal, so that ssh fails instead of asking for a password. */
  readonly unattended?: boolean;
  /** Returns stdout instead of showing it. */
  readonly capture?: boolean;
}

export function runAttached(
  call: GitCall,
  { signal, stdin, unattended, capture }: AttachOptions,
): Promise<GitResult> {
  const detached = unattended === true && process.platform !== 'win32';
  const child = spawn(call.executable, call.args, {
    cwd: call.cwd,
    env: call.env,
    // git's stdout goes to stderr too: our stdout carries the result alone.
    stdio: [stdin ? 'inherit' : 'ignore', capture ? 'pipe' : 2, 2],
    detached,
  });
  const stop = () => {
    // A detached git leads a process group, with its ssh and helpers, that no Ctrl-C reaches.
    if (detached && child.pid && child.exitCode === null && !child.signalCode)
      process.kill(-child.pid, 'SIGINT');
    else child.kill('SIGINT');
  };
  signal?.addEventListener('abort', stop);
  return collected(child, call).finally(() => signal?.removeEventListener('abort', stop));
}
