import { cancelled } from '../errors.js';

interface PromptContext {
  readonly output: NodeJS.WritableStream;
  readonly signal: AbortSignal;
}

/** Runs an inquirer prompt on stderr, and turns Ctrl-C into our own cancellation. */
export async function onStderr<Value>(
  signal: AbortSignal,
  prompt: (context: PromptContext) => Promise<Value>,
) {
  try {
    return await prompt({ output: process.stderr, signal });
  } catch (error) {
    const left = error instanceof Error && ['ExitPromptError', 'AbortPromptError'].includes(error.name);
    throw left ? cancelled() : error;
  }
}
