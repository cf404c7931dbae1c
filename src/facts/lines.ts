import type { Hunk } from '../change/types.js';

/** Patterns see no more of a line than this, which bounds their work on minified or hostile text. */
const PATTERN_WIDTH = 240;

/** A run of removed lines and the added lines that took their place, without their signs. */
export interface Edit {
  readonly removed: string[];
  readonly added: string[];
}

export function editsOf(hunks: readonly Hunk[]): Edit[] {
  const edits: Edit[] = [];
  for (const { lines } of hunks) {
    let open: Edit | undefined;
    for (const line of lines) {
      if (line[0] !== '+' && line[0] !== '-') {
        open = undefined;
        continue;
      }
      if (!open) {
        open = { removed: [], added: [] };
        edits.push(open);
      }
      (line[0] === '+' ? open.added : open.removed).push(line.slice(1));
    }
  }
  return edits;
}

/** A diff line without its sign, cut to what patterns may see. */
export function textOf(line: string): string {
  return line.slice(1, PATTERN_WIDTH + 1).trimEnd();
}

export function indentOf(text: string): number {
  return text.length - text.trimStart().length;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}
