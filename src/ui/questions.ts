import * as prompts from '@inquirer/prompts';
import { onStderr } from './prompt.js';

/** Import this lazily, and only on a terminal. */
export function questions(signal: AbortSignal) {
  return {
    input: (config: Parameters<typeof prompts.input>[0]) =>
      onStderr(signal, (io) => prompts.input(config, io)),
    password: (config: Parameters<typeof prompts.password>[0]) =>
      onStderr(signal, (io) => prompts.password(config, io)),
    confirm: (config: Parameters<typeof prompts.confirm>[0]) =>
      onStderr(signal, (io) => prompts.confirm(config, io)),
    select: <Value>(config: Parameters<typeof prompts.select<Value>>[0]) =>
      onStderr(signal, (io) => prompts.select<Value>(config, io)),
    search: <Value>(config: Parameters<typeof prompts.search<Value>>[0]) =>
      onStderr(signal, (io) => prompts.search<Value>(config, io)),
  };
}

export type Questions = ReturnType<typeof questions>;
