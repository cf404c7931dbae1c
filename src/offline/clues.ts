import { markComments } from '../facts/comments.js';
import { languageOf } from '../facts/languages.js';
import { textOf } from '../facts/lines.js';
import { mergeReplacements } from '../facts/replacements.js';
import type { FileFacts, Replacement } from '../facts/types.js';
import type { Focus } from './focus.js';
import { unique } from './idea.js';

const MAX_FILES = 40;
const MAX_LINES = 6000;
/** A number or a truth value. */
export const VALUE = /^(?:-?\d[\w.]*|true|false|True|False)$/;
const WORD = /[A-Za-z_$][\w$]*/g;

/** The text of the change's main files. Lines are trimmed, and those that only moved are left out. */
export interface Clues {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  /** The share of the added lines that only moved. */
  readonly moved: number;
  /** Words that the diff shows only in its new version, and only in its old one. */
  readonly gained: ReadonlySet<string>;
  readonly lost: ReadonlySet<string>;
  readonly replacements: readonly Replacement[];
  /** These are all the changed lines there are. */
  readonly complete: boolean;
}

/** Rust keeps its unit tests at the end of the file that they test. */
const TEST_MODULE = /^(?:mod tests?\b|#\[cfg\(test\)\])/;

function linesOf({ area, files }: Focus): string[] {
  return files
    .slice(0, MAX_FILES)
    .filter(({ complete }) => complete)
    .flatMap(({ file }) =>
      file.hunks.flatMap(({ context, lines }) => {
        if (area !== 'code') return lines;
        if (TEST_MODULE.test(context)) return [];
        const comments = markComments(lines, languageOf(file.path));
        const tests = lines.findIndex((line) => TEST_MODULE.test(line.slice(1)));
        return lines.filter((_, index) => !comments[index] && (tests < 0 || index < tests));
      }),
    );
}

export function findClues(focus: Focus): Clues {
  const all = linesOf(focus);
  const side = (sign: string) =>
    all.slice(0, MAX_LINES).flatMap((line) => (line[0] === sign && textOf(line).trim()) || []);
  const [added, removed, kept] = [side('+'), side('-'), side(' ')];
  const without = (lines: readonly string[], others: ReadonlySet<string>) =>
    lines.filter((line) => !others.has(line));
  const words = (...lists: string[][]) => new Set(lists.flat().flatMap((line) => line.match(WORD) ?? []));
  const fresh = without(added, new Set(removed));
  return {
    added: fresh,
    removed: without(removed, new Set(added)),
    moved: added.length && 1 - fresh.length / added.length,
    gained: new Set(without([...words(added)], words(removed, kept))),
    lost: new Set(without([...words(removed)], words(added, kept))),
    replacements: mergeReplacements(
      focus.files.slice(0, MAX_FILES).flatMap(({ replacements }) => replacements),
    ),
    complete:
      all.length <= MAX_LINES &&
      focus.files.length <= MAX_FILES &&
      focus.files.every(({ complete }) => complete),
  };
}

/** The first group of `pattern` in each line that it matches, once each. */
export function captures(lines: readonly string[], pattern: RegExp): string[] {
  return unique(lines.flatMap((line) => pattern.exec(line)?.[1] ?? []));
}

/** The lines that the files gain, trimmed; of many files or large ones, the first. */
export function addedLines(files: readonly FileFacts[]): string[] {
  return files.slice(0, MAX_FILES).flatMap(({ file }) =>
    file.hunks
      .flatMap(({ lines }) => lines.filter((line) => line[0] === '+'))
      .slice(0, MAX_LINES / MAX_FILES)
      .map((line) => textOf(line).trim()),
  );
}
