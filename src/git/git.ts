import { GitGenError } from '../errors.js';
import type { Environment } from '../host.js';
import { runBuffered } from './buffered.js';
import { type AttachOptions, runAttached, runCollected, streamOutput } from './process.js';
import { type GitCall, type GitResult, gitFailure } from './result.js';

/** Runs git in one folder with one environment. */
export class Git {
  constructor(
    readonly cwd: string,
    readonly env: Environment,
    private readonly executable = 'git',
  ) {}

  withEnv(extra: Environment): Git {
    return new Git(this.cwd, { ...this.env, ...extra }, this.executable);
  }

  /** Collects the output, whatever the exit code. */
  run(args: readonly string[], input?: string | Buffer): Promise<GitResult> {
    const call = this.call(args, input);
    // simple-git leaves stdin open when there is nothing to write, and git would wait on it for ever.
    return input?.length === 0 ? runCollected(call) : runBuffered(call);
  }

  /** The output of a command that must succeed, without its last line end. */
  async read(args: readonly string[], input?: string | Buffer): Promise<string> {
    const result = await this.run(args, input);
    if (result.exitCode !== 0) throw gitFailure(args, result.stderr);
    return textOf(result);
  }

  /** The output of a question that git may answer with a failure, such as an unset config key. */
  async readIfAny(args: readonly string[]): Promise<string | undefined> {
    const result = await this.run(args);
    return result.exitCode === 0 ? textOf(result) : undefined;
  }

  /** For output too large to hold. Leaving the loop early stops git; a failure throws at the end. */
  stream(args: readonly string[], input?: string | Buffer): AsyncIterable<Buffer> {
    return streamOutput(this.call(args, input));
  }

  /** For commands that run hooks or may prompt: their output goes to the user's stderr, with no time limit. */
  attached(args: readonly string[], options: AttachOptions = {}): Promise<GitResult> {
    return runAttached(this.call(args), options);
  }

  private call(args: readonly string[], input?: string | Buffer): GitCall {
    if (args.some((arg) => arg.includes('\0'))) {
      throw new GitGenError('usage', 'An argument for git holds a NUL character.', 'Remove it.');
    }
    return { executable: this.executable, cwd: this.cwd, env: this.env, args, input };
  }
}

function textOf(result: GitResult): string {
  return result.stdout.toString('utf8').replace(/\n$/, '');
}
