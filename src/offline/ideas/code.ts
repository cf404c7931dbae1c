// What the declarations and the lines of changed code tell.
import { isDeclaration } from '../../facts/extract.js';
import { captures } from '../clues.js';
import { type Evidence, findIn } from '../evidence.js';
import { type CommitType, type Idea, idea, leadingLists, phrases, placed, unique } from '../idea.js';
import { at, isCompound, isTelling, placeOf, whereabouts, wordsOf } from '../names.js';

const CALL = /(?<![\w$])([A-Za-z_$][\w$]{3,60})!?\(/g;
const CONDITION = /^(?:\} )?(?:else )?(?:if|elif|unless|guard)\b(.*)/;
const CATCH = /^(?:\} )?(?:catch|except|rescue)\b(?: \(?([A-Z][\w.]*))?/;
const RAISE = /^(?:throw(?: new)?|raise) (?:\w+\.)?([A-Z]\w*)/;
const IMPORT = /^(?:import\b|from \S+ import|(?:pub )?use [\w:]+|#include)/;

/** The functions that the lines call and that are among `words`, the most called first. */
function callsAmong(lines: readonly string[], words: ReadonlySet<string>, { files }: Evidence): string[] {
  const declared = new Set(files.flatMap(({ items }) => items.map(({ name }) => name)));
  const calls = lines.flatMap((line) => [...line.matchAll(CALL)].map((match) => match[1] ?? ''));
  return unique(calls).filter((name) => words.has(name) && isTelling(name) && !declared.has(name));
}

export function declarationIdeas({ facts, files, clues }: Evidence, type: CommitType): Idea[] {
  const find = (change: 'added' | 'removed' | 'moved' | 'changed') => findIn(files, change, isDeclaration);
  const [added, removed, moved, changed] = [find('added'), find('removed'), find('moved'), find('changed')];
  const renames = facts.renames.map(({ from, to }) => `${from} to ${to}`);
  const edits = Math.max(1, clues.added.length);
  const renamed = clues.added.filter((line) =>
    facts.renames.slice(0, 5).some(({ to }) => line.includes(to)),
  ).length;
  const extracted = type === 'refactor' && removed.count === 0 && clues.moved > 0.3 && changed.count > 0;
  const shrunk = type === 'refactor' && clues.complete && clues.removed.length > clues.added.length * 1.3;
  const swap =
    added.count === 1 && removed.count === 1 && `replace ${removed.names[0]} with ${added.names[0]}`;
  const say = (verb: string, found: typeof added, preposition: string) =>
    phrases(verb, leadingLists(found.names), at(preposition, found.files));
  const [newest = ''] = added.names;
  // Names such as `New` and `Close` mean little without their module.
  const place = placeOf(added.files);
  const vague =
    added.count > 2 &&
    !added.names.slice(0, 2).some(isCompound) &&
    added.files.every(({ file }) => file.status === 'added');
  const newModule = place && vague ? phrases(`add ${place} with`, leadingLists(added.names)) : [];
  return [
    ...idea(0.3 + (0.9 * renamed) / edits, phrases('rename', leadingLists(renames))),
    ...idea(0.35 + 0.6 * (added.share + removed.share), [swap]),
    ...idea(0.35 + 0.6 * added.share + (type === 'feat' ? 0.15 : 0), [
      ...newModule,
      ...(extracted ? say('extract', added, 'in') : say('add', added, 'to')),
    ]),
    ...idea(0.34, [type === 'feat' && isCompound(newest) && `add ${wordsOf(newest).join(' ')}`]),
    ...idea(0.35 + 0.6 * removed.share, say('remove', removed, 'from')),
    ...idea(0.35 + 1.2 * moved.share, say('move', moved, 'to')),
    // A few names do not stand for edits all over many files.
    ...idea(
      changed.files.length * 4 < files.length ? 0.25 : 0.32 + 0.15 * changed.share,
      say(shrunk ? 'simplify' : 'update', changed, 'in'),
    ),
  ];
}

/** What a small edit does inside the functions that it changes. */
export function behaviourIdeas(evidence: Evidence): Idea[] {
  const { added, removed, gained, lost, complete } = evidence.clues;
  if (!complete) return [];
  const where = whereabouts(evidence.files, 'in');
  // The more lines changed, the less any one of them stands for the change.
  const scale = (strength: number) => strength * Math.min(1, 0.55 + 9 / (added.length + removed.length));
  const more = (pattern: RegExp) =>
    added.filter((line) => pattern.test(line)).length > removed.filter((line) => pattern.test(line)).length;
  const [started, stopped] = [callsAmong(added, gained, evidence), callsAmong(removed, lost, evidence)];
  const [used, unused] = [started.find(isCompound), stopped.find(isCompound)];
  const tested = (lines: readonly string[], words: ReadonlySet<string>) =>
    captures(lines, CONDITION)
      .flatMap((text) => text.replace(/"[^"]*"|'[^']*'/g, '').match(/[A-Za-z_]\w*/g) ?? [])
      .filter((word) => words.has(word) && isCompound(word));
  const [checked, unchecked] = [tested(added, gained), tested(removed, lost)];
  const [caught = 'errors'] = captures(added, CATCH).filter((name) => name !== 'Exception');
  const [raised] = captures(added, RAISE);
  const say = (strength: number, phrase: string | false | undefined) =>
    idea(scale(strength), phrase ? placed(phrase, ...where) : []);
  return [
    ...say(
      0.68,
      started.length === 1 && stopped.length === 1 && `use ${started[0]} instead of ${stopped[0]}`,
    ),
    ...say(0.62, more(CATCH) && `handle ${caught}`),
    ...say(0.6, checked[0] && `check ${checked[0]}`),
    ...say(
      0.56,
      raised &&
        more(RAISE) &&
        `${added.some((line) => line.startsWith('raise ')) ? 'raise' : 'throw'} ${raised}`,
    ),
    ...say(0.54, used && `use ${used}`),
    ...say(0.53, unchecked[0] && !checked[0] && `drop ${unchecked[0]} check`),
    ...say(0.52, unused && !started[0] && `stop calling ${unused}`),
    ...say(0.49, more(CONDITION) && where[0] && 'add a check'),
    ...say(
      0.7,
      added.length + removed.length > 0 &&
        [...added, ...removed].every((line) => IMPORT.test(line)) &&
        `${added.length === 0 ? 'remove' : 'update'} imports`,
    ),
  ];
}
