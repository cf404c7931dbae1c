import { isTable, type KeyPath } from './statements.js';

/** JSON's escapes are TOML's too, but TOML also forbids a bare DEL. */
function spellText(text: string): string {
  return JSON.stringify(text).replaceAll('\x7f', '\\u007f');
}

export function spellKey(key: KeyPath): string {
  return key.map((name) => (/^[\w-]+$/.test(name) ? name : spellText(name))).join('.');
}

/** A value as TOML on one line. */
export function spellValue(value: unknown): string {
  if (typeof value === 'string') return spellText(value);
  if (Array.isArray(value)) return `[${value.map(spellValue).join(', ')}]`;
  if (!isTable(value)) return value instanceof Date ? value.toISOString() : String(value);
  const pairs = Object.entries(value).map(([name, item]) => `${spellKey([name])} = ${spellValue(item)}`);
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}
