// Changes that consist of a few replaced words.

import { distance } from 'fastest-levenshtein';
import { sum } from '../../change/budget/share.js';
import type { Replacement } from '../../facts/types.js';
import { VALUE } from '../clues.js';
import type { Evidence } from '../evidence.js';
import { type Idea, idea, placed } from '../idea.js';
import { isPresentation, whereabouts } from '../names.js';

const NAME = /^[A-Za-z_$@][\w$.:/@-]*$/;
const ASSIGNMENT = /([A-Za-z_][\w.-]*)["']?(?:: ?[\w<>[\]]+ ?=| ?[:=]) ?["']?$/;
const URL_START = /(?:https?:\/\/|\]\()[^\s)]*$/;

/** A letter missing, added or swapped inside a word; another ending, as in a plural, is grammar. */
function isTypo({ from, to }: Replacement): boolean {
  if (!/^[A-Za-z][a-z]{3,}$/.test(from) || !/^[A-Za-z][a-z]{3,}$/.test(to) || from[0] !== to[0]) return false;
  if (from.startsWith(to) || to.startsWith(from)) return false;
  const sorted = (word: string) => [...word].sort().join('');
  const edits = distance(from, to);
  return sorted(from) === sorted(to)
    ? edits <= 2
    : edits === 1 && to.length > 4 && (from.length !== to.length || to.length > 6);
}

function isLink({ from, to, after }: Replacement): boolean {
  return !/\s/.test(from + to) && (URL_START.test(after) || (from.includes('://') && to.includes('://')));
}

function isInString({ after }: Replacement): boolean {
  return /["'`][^"'`]*\w [^"'`]*$/.test(after) && (after.match(/["'`]/g)?.length ?? 0) % 2 === 1;
}

function wordingsOf(
  { from, to, after }: Replacement,
  { prose, styled }: { prose: boolean; styled: boolean },
  where: readonly string[],
): string[] {
  const key = prose ? undefined : ASSIGNMENT.exec(after)?.[1];
  if (key && ((VALUE.test(from) && VALUE.test(to)) || (styled && from && to))) {
    return [...placed(`change ${key} from ${from} to ${to}`, ...where), `set ${key} to ${to}`];
  }
  if (VALUE.test(from) && VALUE.test(to)) {
    const name = prose ? undefined : /([A-Za-z][\w-]{2,30})["']?[-:=[ "'(]{1,4}$/.exec(after)?.[1];
    return where.map((place) => `change ${name ? `${name} from ` : ''}${from} to ${to} ${place}`);
  }
  if (prose)
    return from && to && !/["`]/.test(from + to) && /^\w.{2,24}$/.test(from) && /^\w.{2,24}$/.test(to)
      ? placed(`replace "${from}" with "${to}"`, ...where)
      : [];
  return NAME.test(from) && NAME.test(to) && from.length + to.length > 5
    ? placed(`use ${to} instead of ${from}`, ...where)
    : [];
}

export function editIdeas({ clues, files, area }: Evidence): Idea[] {
  const { replacements, added, removed } = clues;
  const [main] = replacements;
  if (!main || !clues.complete) return [];
  const prose = area === 'docs' || (files.every(isPresentation) && />[^<]*$/.test(main.after));
  const where = whereabouts(files, 'in');
  const share = (group: readonly Replacement[]) =>
    Math.min(1, sum(group.map(({ count }) => count)) / Math.max(1, added.length, removed.length));
  const kindOf = (strength: number, test: (edit: Replacement) => boolean, verb: string, noun: string) => {
    const group = replacements.filter(test);
    const plural = sum(group.map(({ count }) => count)) > 1 ? 's' : '';
    return share(group) >= 0.5
      ? idea(strength * (0.5 + share(group) / 2), placed(`${verb} ${noun}${plural}`, ...where))
      : [];
  };
  return [
    ...kindOf(0.9, (edit) => isTypo(edit) && (prose || isInString(edit)), 'fix', 'typo'),
    ...kindOf(0.88, isLink, 'update', 'link'),
    ...kindOf(0.8, (edit) => area === 'code' && isInString(edit), 'reword', 'message'),
    ...idea(
      (prose ? 0.62 : 0.78) * share([main]) ** 0.5,
      share([main]) >= 0.25 ? wordingsOf(main, { prose, styled: files.every(isPresentation) }, where) : [],
    ),
    ...idea(0.5, prose && share(replacements) > 0.7 ? placed('adjust wording', ...where) : []),
  ];
}
