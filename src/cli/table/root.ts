import { command } from '../definition.js';
import { automationCommands } from './automation-commands.js';
import { historyCommands } from './history-commands.js';
import { providerCommands } from './provider-commands.js';
import { ruleCommands } from './rule-commands.js';
import { settingCommands } from './setting-commands.js';

export const rootCommand = command({
  name: 'git gen',
  about: 'Suggest messages for the staged change, pick one, commit',
  subcommands: [
    ...automationCommands,
    ...historyCommands,
    ...ruleCommands,
    ...providerCommands,
    ...settingCommands,
  ],
});
