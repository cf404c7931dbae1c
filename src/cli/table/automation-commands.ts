import type { CommandDefinition } from '../definition.js';

export const automationCommands: readonly CommandDefinition[] = [];
