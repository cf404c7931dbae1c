import { sum } from '../change/budget/share.js';
import type { Facts, FileFacts, Item } from '../facts/types.js';
import { type Clues, findClues } from './clues.js';
import { type Focus, findFocus, sizeOf } from './focus.js';

/** All that the writer knows about a change. */
export interface Evidence extends Focus {
  readonly facts: Facts;
  readonly clues: Clues;
}

export interface Found {
  /** The most important first, without those that are small beside it. */
  readonly names: readonly string[];
  readonly count: number;
  /** Those that hold the items. */
  readonly files: readonly FileFacts[];
  /** Their part of the changed lines that lie in any item of the files, from 0 to 1. */
  readonly share: number;
}

export function gatherEvidence(facts: Facts): Evidence {
  const focus = findFocus(facts);
  return { ...focus, facts, clues: findClues(focus) };
}

export function findIn(
  files: readonly FileFacts[],
  change: Item['change'],
  wanted: (item: Item) => boolean,
): Found {
  const matches = (item: Item) => item.change === change && wanted(item);
  const weight = ({ lines, exported }: Item) => lines * (exported && change !== 'changed' ? 4 : 1);
  const items = files.flatMap((file) => file.items.filter(matches)).sort((a, b) => weight(b) - weight(a));
  const [largest = 0] = items.map(weight);
  const main = items.filter((item) => weight(item) * 4 >= largest);
  const all = sum(
    files.map((file) => {
      const { code, comment, test } = file.lineCounts;
      return file.complete ? code + comment + (main[0]?.kind === 'test' ? test : 0) : sizeOf(file);
    }),
  );
  return {
    names: main.map(({ name }) => name),
    count: items.length,
    files: files.filter((file) => file.items.some((item) => main.slice(0, 3).includes(item))),
    share: Math.min(1, sum(items.map(({ lines }) => lines)) / Math.max(1, all)),
  };
}
