import { type CommandDefinition, command } from '../definition.js';
import { automationCommands } from './automation-commands.js';
import { branchCommands } from './branch-commands.js';
import { commitOptions } from './commit-options.js';
import { historyCommands } from './history-commands.js';
import { providerCommands } from './provider-commands.js';
import { ruleCommands } from './rule-commands.js';
import { completionCommand, settingCommands } from './setting-commands.js';

export const rootCommand: CommandDefinition = command({
  name: 'git gen',
  about: 'Suggest messages for the staged change, pick one, commit',
  arguments: [
    { name: '[git-commit-args...]', about: 'After "--": options for git commit, such as -S or --author' },
  ],
  options: commitOptions,
  examples: [
    ['git gen', 'Pick a message for what is staged'],
    ['git gen -m "fix(auth): tokens expired early"', 'Give the reason, and keep the prefix'],
    ['git gen --add --push', 'In a script: stage, commit and push without asking'],
    ['git diff main | git gen --stdin', 'Describe any diff'],
    ['git gen providers add', 'Set up a model'],
  ],
  load: async () => (await import('../commands/commit.js')).commit,
  subcommands: [
    ...automationCommands,
    ...historyCommands,
    ...branchCommands,
    ...ruleCommands,
    ...providerCommands,
    ...settingCommands,
    completionCommand(() => rootCommand),
  ],
});
