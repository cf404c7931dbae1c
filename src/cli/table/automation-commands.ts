import { type CommandDefinition, command, toggle } from '../definition.js';
import { promptOptions, watchOptions } from './commit-options.js';
import { json, verbose } from './shared-options.js';

export const undoOptions = { force: toggle('-f, --force', 'Undo a commit even if it was pushed'), json };
export const hookOptions = { json };

const hook = () => import('../commands/hook.js');

export const automationCommands: readonly CommandDefinition[] = [
  command({
    name: 'prompt',
    about: 'Print exactly what would be sent; send nothing',
    options: promptOptions,
    examples: [["git gen prompt -x 'fixtures/**'", 'See what an exclusion leaves out']],
    load: async () => (await import('../commands/prompt.js')).printPrompt,
  }),
  command({
    name: 'undo',
    about: 'Take back the last thing git gen committed; the changes stay staged',
    options: undoOptions,
    load: async () => (await import('../commands/undo.js')).undo,
  }),
  command({
    name: 'watch',
    about: 'Commit as files change',
    options: watchOptions,
    examples: [['git gen watch --wait-for-edit 5m --push', 'Commit and push after five quiet minutes']],
    load: async () => (await import('../commands/watch.js')).watch,
  }),
  command({
    name: 'hook',
    about: 'Fill in the message of a plain `git commit`',
    subcommands: [
      command({
        name: 'install',
        about: 'Install the prepare-commit-msg hook',
        options: hookOptions,
        load: async () => (await hook()).install,
      }),
      command({
        name: 'uninstall',
        about: 'Remove it, leaving any other hook as it was',
        options: hookOptions,
        load: async () => (await hook()).uninstall,
      }),
      command({
        name: 'status',
        about: 'Say whether it is installed',
        options: hookOptions,
        isDefault: true,
        load: async () => (await hook()).status,
      }),
      command({
        name: 'run',
        about: 'What the installed hook calls',
        hidden: true,
        arguments: [{ name: '<file>', about: "git's message file" }],
        options: { verbose },
        load: async () => (await import('../commands/hook-run.js')).runHook,
      }),
    ],
  }),
];
