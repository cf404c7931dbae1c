import type { ChangedFile, Hunk } from '../change/types.js';
import type { Language } from './languages.js';
import { indentOf, textOf } from './lines.js';
import type { Item } from './types.js';

const KEYWORD = /^(?:if|for|while|switch|catch|return|function|with|constructor)$/;
const UNDERLINE = /^(?:={4,}|-{4,}|~{4,})$/;
const TEST_MARK = /^(?:#\[(?:\w+::)?(?:test|rstest)\b|@(?:Parameterized)?Test\b|\[(?:Fact|Theory|Test)\])/;
/** At its declaration's own depth, such a line still belongs to it. */
const CONTINUATION = /^(?:[)\]}{#]|where\b|end\b)/;

type Heading = Pick<Item, 'kind' | 'name' | 'exported'> & { readonly indent: number };

interface Tally {
  readonly heading: Heading;
  added: boolean;
  removed: boolean;
  kept: boolean;
  lines: number;
}

function recognise(text: string, language: Language): Heading | undefined {
  const line = text.trimStart();
  const indent = indentOf(text);
  for (const [kind, pattern, where] of language.patterns) {
    if (where === 'top' && indent > 0) continue;
    const name = pattern.exec(line)?.slice(1).find(Boolean);
    if (!name || KEYWORD.test(name)) continue;
    const exported = language.isExported?.(line, name) ?? false;
    return { kind, name: kind === 'section' ? plainTitle(name) : name, exported, indent };
  }
  return undefined;
}

/** A heading without its markup, link target, anchor or leading emoji. */
function plainTitle(title: string): string {
  const plain = title.replace(/\]\([^()]*\)|\{#[^{}]*\}|<[^<>]*>|[`*[\]]/g, '');
  return plain.replace(/^(?::\w+:|[^\w\u00c0-\u1fff\u3040-\ud7af.$@-])+/, '').trim();
}

/** Some items are known by a neighbouring line: an underlined title, a function marked as a test. */
function headingAt(lines: readonly string[], index: number, file: ChangedFile, language: Language) {
  const text = textOf(lines[index] ?? '');
  const below = textOf(lines[index + 1] ?? '');
  if (file.kind === 'docs' && /^[\w`]/.test(text) && below.length >= text.length && UNDERLINE.test(below)) {
    return { kind: 'section', name: plainTitle(text), exported: false, indent: 0 } as const;
  }
  const heading = recognise(text, language);
  if (heading?.kind !== 'function') return heading;
  const above = lines.slice(Math.max(0, index - 2), index);
  const marked = above.some((line) => TEST_MARK.test(textOf(line).trimStart()));
  return marked ? ({ ...heading, kind: 'test' } as const) : heading;
}

function ends(heading: Heading, text: string): boolean {
  if (heading.kind === 'section' || !text) return false;
  const indent = indentOf(text);
  return indent <= heading.indent && !CONTINUATION.test(text.slice(indent));
}

class Outline {
  private readonly tallies = new Map<string, Tally>();

  constructor(
    private readonly file: ChangedFile,
    private readonly language: Language,
  ) {}

  read({ context, lines }: Hunk): void {
    const outer = recognise(textOf(` ${context}`), this.language);
    let open = outer ? [this.tallyOf(outer)] : [];
    let fenced = false;
    lines.forEach((line, index) => {
      const text = textOf(line);
      if (line[0] !== '-' && text.startsWith('```')) fenced = !fenced && (text.length > 3 || this.isWhole());
      const heading = fenced ? undefined : headingAt(lines, index, this.file, this.language);
      open = heading?.kind === 'section' ? [] : open.filter((tally) => !ends(tally.heading, text));
      if (heading?.name) open.push(this.declare(heading, line));
      const innermost = open.at(-1);
      if (innermost && text && line[0] !== ' ') innermost.lines++;
    });
  }

  items(complete: boolean): Item[] {
    // The part of the diff that was not seen may hold the other half of what looks added or removed.
    const certain = complete || this.isWhole();
    return [...this.tallies.values()]
      .filter(({ lines }) => lines > 0)
      .map(({ heading: { kind, name, exported }, added, removed, kept, lines }) => {
        const oneSided = certain && added !== removed && !kept;
        const change = !oneSided ? 'changed' : added ? 'added' : 'removed';
        return { kind, name, exported, change, lines };
      });
  }

  private isWhole(): boolean {
    return this.file.status === 'added' || this.file.status === 'deleted';
  }

  private declare(heading: Heading, line: string): Tally {
    const tally = this.tallyOf(heading);
    tally[line[0] === '+' ? 'added' : line[0] === '-' ? 'removed' : 'kept'] = true;
    return tally;
  }

  private tallyOf(heading: Heading): Tally {
    const tally = this.tallies.get(heading.name) ?? {
      heading,
      added: false,
      removed: false,
      kept: false,
      lines: 0,
    };
    this.tallies.set(heading.name, tally);
    return tally;
  }
}

/** The named parts of a file that the hunks add, remove or change. */
export function findItems(
  file: ChangedFile,
  hunks: readonly Hunk[],
  language: Language,
  complete: boolean,
): Item[] {
  if (language.patterns.length === 0 && file.kind !== 'docs') return [];
  const outline = new Outline(file, language);
  for (const hunk of hunks) outline.read(hunk);
  return outline.items(complete);
}
