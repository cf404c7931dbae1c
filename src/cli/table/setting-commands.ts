import type { CommandDefinition } from '../definition.js';

export const settingCommands: readonly CommandDefinition[] = [];
