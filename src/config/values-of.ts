import type { Entry } from './entries.js';
import type { ProviderSettings, Task } from './settings.js';
import type { Overrides } from './types.js';

/** What one source sets, in the shape of the file. */
export interface Values extends Overrides {
  readonly tasks: Readonly<Partial<Record<Task, string>>>;
  readonly providers: Readonly<Record<string, ProviderSettings>>;
}

type Table = Record<string, unknown>;

/** With no prototype, so that an id such as `constructor` finds only what the user wrote. */
function newTable(): Table {
  return Object.create(null);
}

/** Entries were checked against the table of settings as they were read, which is what the casts rely on. */
export function valuesOf(entries: readonly Entry[]): Values {
  const values: Table = { tasks: newTable(), providers: newTable() };
  for (const { key, value } of entries) {
    const isTable = typeof value === 'object' && !Array.isArray(value);
    let table = values;
    for (const name of isTable ? key : key.slice(0, -1)) {
      table[name] ??= newTable();
      table = table[name] as Table;
    }
    if (!isTable) table[key.at(-1) ?? ''] = value;
  }
  return values as unknown as Values;
}
