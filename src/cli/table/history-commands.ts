import type { CommandDefinition } from '../definition.js';

export const historyCommands: readonly CommandDefinition[] = [];
