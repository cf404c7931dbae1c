import { textOf } from '../../facts/lines.js';
import { leadingVerb } from '../../style/verbs.js';
import type { Evidence } from '../evidence.js';
import { isReleaseNotes } from '../focus.js';
import { type CommitType, type Idea, idea } from '../idea.js';

const BULLET = /^[-*] +(?=\S)/;
/** A link to an issue, or the end of the first sentence. */
const END = / ?(?:\(?\[?#\d|:(?:issue|pr):|\{(?:issue|pr)\})|[.;](?: |$)/;

function typeOf(description: string): CommitType | undefined {
  return description.startsWith('fix ') ? 'fix' : undefined;
}

/** The one entry that the change adds to a change log is the author's own description of it. */
export function releaseNoteIdeas({ facts, files }: Evidence): Idea[] {
  if (files.some(({ file }) => isReleaseNotes(file.path))) return [];
  const notes = facts.files.filter(
    ({ file, complete }) => complete && file.deletions === 0 && isReleaseNotes(file.path),
  );
  const lines = notes.flatMap(({ file }) =>
    file.hunks.flatMap((hunk) => hunk.lines.filter((line) => line[0] === '+').map(textOf)),
  );
  const bulleted = lines.some((line) => BULLET.test(line));
  const [start, second] = lines.filter((line) => (bulleted ? BULLET.test(line) : leadingVerb(line)));
  if (start === undefined || second !== undefined) return [];
  const entry = lines
    .slice(lines.indexOf(start))
    .slice(0, 3)
    .map((line) => line.trim())
    .join(' ');
  const [sentence = ''] = entry
    .replace(BULLET, '')
    .replace(/\]\([^()]*\)/g, ']')
    .replaceAll('``', '`')
    .split(END, 1);
  const verb = leadingVerb(sentence);
  const description =
    verb &&
    sentence
      .trim()
      .replace(/^\w+/, verb.verb)
      .replace(/\[([^[\]]*)\]/g, '$1');
  return description ? idea(0.97, [description], { type: typeOf(description) }) : [];
}

/** A change log that gains the section of one release. */
export function newReleaseIdeas({ files }: Evidence): Idea[] {
  if (!files.every(({ file }) => isReleaseNotes(file.path))) return [];
  const versions = files.flatMap(({ items }) =>
    items.flatMap(({ name, change }) => (change === 'added' && /\bv?\d+\.\d[\w.-]*/.exec(name)?.[0]) || []),
  );
  return idea(0.95, [versions.length === 1 && `add release notes for ${versions[0]}`]);
}
