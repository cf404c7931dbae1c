import type { CommandDefinition } from '../definition.js';

export const providerCommands: readonly CommandDefinition[] = [];
