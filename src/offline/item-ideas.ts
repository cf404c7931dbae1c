// What the named parts of files tell: declarations, test cases, headings and keys.
import { isDeclaration } from '../facts/extract.js';
import type { Facts, FileFacts, Item } from '../facts/types.js';
import { type Idea, idea, phrases } from './idea.js';
import { at } from './names.js';

export interface Found {
  readonly names: string[];
  /** Those that hold the items. */
  readonly files: FileFacts[];
  readonly lines: number;
}

/** The wanted items with that change: exported ones first, then the largest. */
export function findIn(
  files: readonly FileFacts[],
  change: Item['change'],
  wanted: (item: Item) => boolean,
): Found {
  const matches = (item: Item) => item.change === change && wanted(item);
  const items = files.flatMap((file) => file.items.filter(matches));
  const visibility = (item: Item) => (change !== 'changed' && item.exported ? 1 : 0);
  items.sort((a, b) => visibility(b) - visibility(a) || b.lines - a.lines);
  return {
    names: items.map(({ name }) => name),
    files: files.filter((file) => file.items.some(matches)),
    lines: items.reduce((sum, { lines }) => sum + lines, 0),
  };
}

export function declarationIdeas(facts: Facts, files: readonly FileFacts[]): Idea[] {
  const find = (change: Item['change']) => findIn(files, change, isDeclaration);
  const [added, removed, moved, changed] = [find('added'), find('removed'), find('moved'), find('changed')];
  const renames = facts.renames.map(({ from, to }) => `${from} to ${to}`);
  return [
    ...idea(phrases('rename', renames)),
    ...idea(phrases('add', added.names, at('to', added.files))),
    ...idea(phrases('remove', removed.names, at('from', removed.files))),
    ...idea(phrases('move', moved.names, at('to', moved.files))),
    ...idea(phrases('update', changed.names, at('in', changed.files))),
  ];
}
