// Configuration, build files and CI workflows.
import { fileNameOf } from '../../change/classify.js';
import type { Item } from '../../facts/types.js';
import { captures } from '../clues.js';
import { type Evidence, findIn } from '../evidence.js';
import { countedLists, type Idea, idea, leadingLists, phrases, placed } from '../idea.js';
import { at } from '../names.js';

/** Keys that give a file its structure and say nothing about one change. */
const STRUCTURE =
  /^(?:name|runs?|inputs|outputs|with|uses|if|id|on|env|steps|jobs|needs|runs-on|shell|cmds?|desc|description|type|version|include|strategy|path|scripts|(?:dev|peer)?[dD]ependencies)$/;
const STEP = /^- name: ["']?([^"'$]{3,50})["']?$/;
const ENTRY = /^(?:- )?["']?([\w@*.!/-][\w@*./:-]{1,40})["']?,?$/;
const SETTING = /^"?([\w.-]+)"? ?[:=] ?["']?([\w.@/-]{1,24})["']?,?$/;

/** Lines that are each one entry of a list, as in an ignore file. */
function entryIdeas({ clues, files }: Evidence): Idea[] {
  const meant = (lines: readonly string[]) => lines.filter((line) => !line.startsWith('#'));
  const [added, removed] = [meant(clues.added), meant(clues.removed)];
  const oneSide = added.length === 0 ? removed : removed.length === 0 ? added : [];
  const entries = captures(oneSide, ENTRY);
  if (!clues.complete || entries.length < new Set(oneSide).size) return [];
  const lists = countedLists(entries);
  if (
    files.every(({ file }) => fileNameOf(file.path) === '.gitignore') &&
    !entries.some((entry) => entry[0] === '!')
  ) {
    return idea(0.85, phrases(oneSide === added ? 'ignore' : 'stop ignoring', lists));
  }
  const [verb, preposition] = oneSide === added ? ['add', 'to'] : ['remove', 'from'];
  return idea(0.7, phrases(verb, lists, at(preposition, files)));
}

export function settingIdeas(evidence: Evidence): Idea[] {
  const { files, clues, area } = evidence;
  const find = (change: Item['change']) =>
    findIn(files, change, ({ kind, name }) => kind === 'key' && !STRUCTURE.test(name));
  const [added, removed, changed] = [find('added'), find('removed'), find('changed')];
  const hasJob = (lines: readonly string[], { count }: typeof added) =>
    count === 1 && lines.some((line) => line.startsWith('runs-on:'));
  const say = (verb: string, found: typeof added, preposition: string, job = false) =>
    phrases(verb, job ? [`${found.names[0]} job`] : leadingLists(found.names), at(preposition, found.files));
  const [newSteps, oldSteps] = [captures(clues.added, STEP), captures(clues.removed, STEP)];
  const step = (
    verb: string,
    [name, second]: readonly string[],
    others: readonly string[],
    preposition: string,
  ) =>
    area === 'ci' && name && !second && others.length === 0
      ? placed(`${verb} "${name}" step`, at(preposition, files))
      : [];
  const [only, another] = clues.added.filter((line) => !line.startsWith('#'));
  const [, key = '', value] = (!another && clues.removed.length <= 1 && SETTING.exec(only ?? '')) || [];
  return [
    ...entryIdeas(evidence),
    ...idea(0.72, value && !STRUCTURE.test(key) ? placed(`set ${key} to ${value}`, at('in', files)) : []),
    ...idea(0.3 + 0.5 * added.share, say('add', added, 'to', hasJob(clues.added, added))),
    ...idea(0.3 + 0.48 * removed.share, say('remove', removed, 'from', hasJob(clues.removed, removed))),
    ...idea(0.66, step('add', newSteps, oldSteps, 'to')),
    ...idea(0.65, step('remove', oldSteps, newSteps, 'from')),
    ...idea(0.2 + 0.3 * changed.share, say('update', changed, 'in')),
  ];
}
