// What the declarations and the lines of changed code tell.
import { isDeclaration } from '../../facts/extract.js';
import { type Evidence, findIn } from '../evidence.js';
import { type CommitType, type Idea, idea, leadingLists, phrases, placed, unique } from '../idea.js';
import { at, isTelling, whereabouts } from '../names.js';

const CALL = /(?<![\w$])([A-Za-z_$][\w$]{3,60})!?\(/g;
const CONDITION = /^(?:\} )?(?:else )?(?:if|elif|unless|guard)\b(.*)/;
const CATCH = /^(?:\} )?(?:catch|except|rescue)\b(?: \(?([A-Z][\w.]*))?/;
const RAISE = /^(?:throw(?: new)?|raise) (?:\w+\.)?([A-Z]\w*)/;
const FLAG = /(?:option|argument|flag|arg)\w{0,12}\((?:["']-\w["'], )?["'](?:-\w, )?(--[a-z][\w-]+)/i;
const FIELD = /^(?:(?:pub|readonly|public) ){0,2}([A-Za-z_]\w*)(?:\??: \S| +[\w*[\].]+ +`)/;
const IMPLEMENTATION = /^impl(?:<[^>]*>)? (?:\w+::){0,3}(\w+)\S* for &?(\w+)/;
const IMPORT = /^(?:import\b|from \S+ import|(?:pub )?use [\w:]+|#include)/;

function captures(lines: readonly string[], pattern: RegExp): string[] {
  return unique(lines.flatMap((line) => pattern.exec(line)?.[1] ?? []));
}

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
  return [
    ...idea(0.3 + (0.9 * renamed) / edits, phrases('rename', leadingLists(renames))),
    ...idea(0.35 + 0.6 * (added.share + removed.share), [swap]),
    ...idea(
      0.35 + 0.6 * added.share + (type === 'feat' ? 0.15 : 0),
      extracted ? say('extract', added, 'in') : say('add', added, 'to'),
    ),
    ...idea(0.35 + 0.6 * removed.share, say('remove', removed, 'from')),
    ...idea(0.35 + 1.2 * moved.share, say('move', moved, 'to')),
    ...idea(0.32 + 0.15 * changed.share, say(shrunk ? 'simplify' : 'update', changed, 'in')),
  ];
}

/** Options, fields, parameters and implemented traits: what a feature adds besides declarations. */
export function interfaceIdeas(evidence: Evidence): Idea[] {
  const { clues, files } = evidence;
  const isNew = (flag: string) => !clues.removed.some((line) => line.includes(flag));
  const flags = captures(clues.added, FLAG).slice(0, 10).filter(isNew);
  const traits = clues.added.flatMap((line) => {
    const [, trait = '', target] = IMPLEMENTATION.exec(line) ?? [];
    return target && !clues.removed.some((old) => old.includes(` ${trait}`)) ? `${trait} for ${target}` : [];
  });
  const newTypes = findIn(files, 'added', ({ kind }) => kind === 'type');
  return [
    ...idea(0.85, phrases('add', leadingLists(flags), flags.length > 1 ? 'options' : 'option')),
    ...idea(newTypes.count > 0 ? 0.4 : 0.8, phrases('implement', leadingLists(traits))),
    ...fieldIdeas(evidence),
    ...parameterIdeas(evidence),
  ];
}

function fieldIdeas({ files, clues }: Evidence): Idea[] {
  return files.slice(0, 10).flatMap(({ file, complete }) =>
    (complete ? file.hunks : []).flatMap(({ context, lines }) => {
      const first = lines.findIndex((line) => line[0] !== ' ');
      const header = [context, ...lines.slice(0, first).map((line) => line.slice(1))].findLast((line) =>
        /^\S/.test(line),
      );
      const owner = /^(?:export |pub )?(?:(?:interface|struct) (\w+)|type (\w+) (?:struct|= \{))/.exec(
        header ?? '',
      );
      const end = lines.findIndex((line, index) => index >= first && /^.\S/.test(line));
      const own = lines.slice(first, end < 0 ? undefined : end).filter((line) => line[0] === '+');
      const fields = captures(
        own.map((line) => line.slice(1, 200).trim()),
        FIELD,
      ).filter((name) => clues.gained.has(name));
      return owner
        ? idea(
            0.66,
            phrases('add', leadingLists(fields), `to ${owner[1] ?? owner[2]}`).filter((text) =>
              text.includes(' to '),
            ),
          )
        : [];
    }),
  );
}

function parameterIdeas({ files, clues }: Evidence): Idea[] {
  return clues.replacements.slice(0, 20).flatMap(({ from, to, after }) => {
    const name = from === '' ? /^(?:, )?(\w{3,})(?:\??:|=|$| \w)/.exec(to)?.[1] : undefined;
    const owner = /\b(?:def|function|fn|func) (?:\([^()]*\) )?(\w+)\([^()]*$/.exec(after)?.[1];
    const known = files.some(({ items }) => items.some((item) => item.name === owner));
    return idea(0.58, [name && known && `add ${name} parameter to ${owner}`]);
  });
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
  const tested = (lines: readonly string[], words: ReadonlySet<string>) =>
    captures(lines, CONDITION)
      .flatMap((text) => text.replace(/"[^"]*"|'[^']*'/g, '').match(/[A-Za-z_]\w*/g) ?? [])
      .filter((word) => words.has(word) && isTelling(word));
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
    ...say(0.54, started[0] && `use ${started[0]}`),
    ...say(0.53, unchecked[0] && !checked[0] && `drop ${unchecked[0]} check`),
    ...say(0.52, stopped[0] && !started[0] && `stop calling ${stopped[0]}`),
    ...say(0.49, more(CONDITION) && where[0] && 'add a check'),
    ...say(
      0.7,
      added.length + removed.length > 0 &&
        [...added, ...removed].every((line) => IMPORT.test(line)) &&
        `${added.length === 0 ? 'remove' : 'update'} imports`,
    ),
  ];
}
