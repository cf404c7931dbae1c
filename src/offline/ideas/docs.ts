import { isDeclaration } from '../../facts/extract.js';
import type { Item } from '../../facts/types.js';
import { leadingVerb } from '../../style/verbs.js';
import { type Evidence, findIn } from '../evidence.js';
import { isReleaseNotes } from '../focus.js';
import { type Idea, idea, leadingLists, listOf, phrases, placed, unique } from '../idea.js';
import { at, isTelling, whereabouts } from '../names.js';

const CODE_TERM = /`([\w$@.:/-]{3,40})(?:\(\))?`/g;
const STOCK_TITLE =
  /^(?:v?\d|unreleased|examples?$|notes?$|see also$|overview$|introduction$|parameters$|returns$)/i;
/** A title that can follow "describe": no question, instruction or sentence. */
const TOPIC =
  /^(?!(?:how|why|what|when|where|can|do|does|is|step|use|add|run|get|set|install|create)\b)[^?:!,]{1,50}$/i;

/** Lowers the capitals that only mark a title. A word that the text also capitalises elsewhere is a name. */
function asPhrase(title: string, prose: string): string {
  return title.replace(/(?<![\w./-])[A-Z][a-z]+(?![\w./])/g, (word) =>
    new RegExp(`[a-z,] ${word}\\b`).test(prose) ? word : word.toLowerCase(),
  );
}

function sectionIdeas({ files, clues }: Evidence): Idea[] {
  // The headings of a change log are no topics.
  const guides = files.filter(({ file }) => !isReleaseNotes(file.path));
  const find = (change: Item['change']) =>
    findIn(guides, change, ({ kind, name }) => kind === 'section' && !STOCK_TITLE.test(name));
  const [added, removed, changed] = [find('added'), find('removed'), find('changed')];
  const prose = clues.added.filter((line) => !line.startsWith('#') && !added.names.includes(line)).join('\n');
  const topics = added.names
    .slice(0, 3)
    .filter((name) => TOPIC.test(name) && leadingVerb(name)?.mood !== 'imperative')
    .map((name) => asPhrase(name, prose));
  const say = (verb: string, { names, files }: typeof added, preposition: string) =>
    [2, 1].flatMap((shown) => {
      const titles = listOf(names.slice(0, shown).map((name) => `"${name}"`));
      return names.length < shown
        ? []
        : placed(`${verb} ${titles} section${shown > 1 ? 's' : ''}`, at(preposition, files));
    });
  const retitled = added.count === 1 && removed.count === 1 && clues.added.length <= 2;
  return [
    ...idea(0.9, [retitled && `rename "${removed.names[0]}" section to "${added.names[0]}"`]),
    ...idea(
      0.4 + 0.47 * added.share,
      removed.count === 0 || added.share > 0.6 ? phrases('describe', leadingLists(topics)) : [],
    ),
    ...idea(0.4 + 0.45 * added.share, say('add', added, 'to')),
    ...idea(0.35 + 0.45 * removed.share, say('remove', removed, 'from')),
    ...idea(0.25 + 0.27 * changed.share, say('update', changed, 'in')),
  ];
}

function commentIdeas({ files, clues }: Evidence): Idea[] {
  const sources = files.filter(
    ({ file, lineCounts }) => file.kind === 'source' && lineCounts.comment > lineCounts.code,
  );
  if (sources.length * 2 <= files.length) return [];
  const described = findIn(sources, 'changed', isDeclaration);
  const lists = leadingLists(described.names);
  const verb = clues.removed.length === 0 ? 'add' : clues.added.length === 0 ? 'remove' : 'update';
  const preposition = verb === 'add' ? 'to' : verb === 'remove' ? 'from' : 'in';
  const noun = clues.added.length <= 1 && clues.removed.length <= 1 ? 'comment' : 'comments';
  const grown = clues.added.length > 3 * clues.removed.length && clues.added.length > 2;
  return [
    ...idea(0.4 + 0.3 * described.share, grown ? phrases('document', lists, at('in', described.files)) : []),
    ...idea(
      0.55,
      placed(`${clues.complete ? verb : 'update'} ${noun}`, ...whereabouts(sources, preposition)),
    ),
  ];
}

export function docsIdeas(evidence: Evidence): Idea[] {
  const { clues, files } = evidence;
  const terms = (lines: readonly string[], words: ReadonlySet<string>) =>
    unique(lines.flatMap((line) => [...line.matchAll(CODE_TERM)].map((match) => match[1] ?? ''))).filter(
      (term) => isTelling(term) && words.has(term.match(/[A-Za-z_$][\w$]*/g)?.at(-1) ?? ''),
    );
  const small = clues.complete && clues.added.length <= 15;
  const mentioned = small ? terms(clues.added, clues.gained) : [];
  const dropped =
    clues.complete && clues.added.length <= clues.removed.length && clues.removed.length <= 8
      ? terms(clues.removed, clues.lost)
      : [];
  const [, link] =
    (clues.added.length === 1 &&
      clues.removed.length === 0 &&
      /^[-*|] \[([^\]]{2,40})\]\(/.exec(clues.added[0] ?? '')) ||
    [];
  const example = clues.added.filter((line) => /^```\w/.test(line)).length === 1 && clues.removed.length <= 1;
  return [
    ...sectionIdeas(evidence),
    ...commentIdeas(evidence),
    ...idea(0.8, link ? placed(`add ${link.replaceAll('`', '')}`, at('to', files)) : []),
    ...idea(0.58, example ? placed('add an example', ...whereabouts(files, 'to')) : []),
    ...idea(0.57, phrases('mention', leadingLists(mentioned.slice(0, 2)), at('in', files))),
    ...idea(0.53, phrases('drop mention of', dropped.slice(0, 1), at('from', files))),
  ];
}
