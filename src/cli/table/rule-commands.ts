import type { CommandDefinition } from '../definition.js';

export const ruleCommands: readonly CommandDefinition[] = [];
