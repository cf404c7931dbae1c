import type { Item } from '../../facts/types.js';
import { leadingVerb } from '../../style/verbs.js';
import { type Evidence, findIn } from '../evidence.js';
import { type CommitType, type Idea, idea, leadingLists, phrases, placed } from '../idea.js';
import { at, placeOf, wordsOf } from '../names.js';

const isTest = ({ kind }: Item) => kind === 'test';
const SKIP = /\b(?:skip(?:If|if)?|Skip|xfail|xit)\b|#\[ignore|@(?:Ignore|Disabled)\b/;
const STATE = /^(?:is|are|has|does|doesnt|can|cannot|works|should)$/;

/** What a test's name says, in words: `test_empty_input` is "empty input". */
function titleOf(name: string): string {
  if (name.includes(' ')) return name.replace(/\s?\(?#\d+\)?:?/g, '').trim();
  return wordsOf(name)
    .filter((word, index) => index > 0 || word !== 'test')
    .join(' ');
}

/** The behaviour that a test's name promises, as an order: "should reject empty input" is "reject empty input". */
function promiseOf(name: string): string | undefined {
  const title = titleOf(name)
    .replace(/^(?:should not|shouldn't|does not|doesn't) /i, 'do not ')
    .replace(/^should /i, '');
  const [first = '', ...rest] = title.split(' ');
  if (rest.length < 2 || /%[a-z]|\$\w/.test(title)) return undefined;
  const verb = leadingVerb(title);
  const stated = name.includes(' ') || verb?.mood === 'third-person' || /should/i.test(name);
  if (verb && stated && verb.mood !== 'past' && first !== 'test') return [verb.verb, ...rest].join(' ');
  const isSentence = rest
    .slice(0, -1)
    .some((word) => (STATE.test(word) && word !== 'should') || leadingVerb(word)?.mood === 'third-person');
  return isSentence && !verb ? `ensure ${title}` : undefined;
}

/** What a test is about, where its name is no sentence; without the `known` words that it starts with. */
function topicOf(name: string, known: readonly string[] = []): string | undefined {
  const words = titleOf(name).split(' ');
  const topic = words.slice(
    Math.max(
      0,
      words.findIndex((word) => !known.includes(word)),
    ),
  );
  const isClause =
    topic.length > 5 ||
    topic.some((word) => STATE.test(word) || leadingVerb(word)?.mood === 'past') ||
    leadingVerb(topic.join(' ')) ||
    promiseOf(name);
  const dangles = /^(?:with|without|when|if|for|in|on|to|of|and|not)$/.test(topic[0] ?? '');
  return topic.length > 1 && !isClause && !dangles && !/%[a-z]|\$\w/.test(name) ? topic.join(' ') : undefined;
}

/** A test that comes with a change to the code often names its purpose better than the code does. */
export function testedBehaviourIdeas({ facts, files }: Evidence, type: CommitType): Idea[] {
  // The tests of a refactoring describe what the code already did.
  if (type === 'refactor') return [];
  const added = findIn(facts.files, 'added', isTest);
  const promises = added.names.slice(0, 3).flatMap((name) => promiseOf(name) ?? []);
  const place = placeOf(files);
  const topic = place && added.count <= 3 && topicOf(added.names[0] ?? '', wordsOf(place));
  return [
    ...promises.slice(0, 2).flatMap((promise) => idea(added.count <= 2 ? 0.76 : 0.45, [promise])),
    ...idea(0.51, [topic && `update ${place} for ${topic}`]),
  ];
}

export function testIdeas({ files, clues }: Evidence): Idea[] {
  const [added, removed, changed] = [
    findIn(files, 'added', isTest),
    findIn(files, 'removed', isTest),
    findIn(files, 'changed', isTest),
  ];
  const named = (verb: string, { names, files }: typeof added, preposition: string) =>
    names[0]?.includes(' ')
      ? names.slice(0, 1).flatMap((name) => placed(`${verb} "${titleOf(name)}" test`, at(preposition, files)))
      : phrases(verb, leadingLists(names), at(preposition, files));
  const [first] = added.names;
  const promise = first && promiseOf(first);
  const topic = first && topicOf(first);
  const skips =
    clues.added.filter((line) => SKIP.test(line)).length -
    clues.removed.filter((line) => SKIP.test(line)).length;
  const skipping =
    Math.abs(skips) * 8 >= clues.added.length + clues.removed.length &&
    skips !== 0 &&
    added.count + removed.count === 0;
  const verb = skips > 0 ? 'skip' : 'stop skipping';
  const suite = placeOf(added.files, true);
  const fresh = 0.45 * added.share * (removed.count > 0 ? 0.5 : 1);
  const single = added.count <= 2 ? 0.42 : 0.3;
  return [
    ...idea(single + fresh + 0.01, [topic && `cover ${topic}`, promise?.startsWith('ensure ') && promise]),
    ...idea(single + fresh, named('add', added, 'to')),
    ...idea(0.38 + fresh, [suite && `add ${added.count > 1 ? 'tests' : 'a test'} for ${suite}`]),
    ...idea(0.3 + 0.45 * removed.share, named('remove', removed, 'from')),
    ...idea(
      0.75,
      skipping
        ? [
            ...(changed.count === 1 ? named(verb, changed, 'in') : []),
            ...placed(`${verb} ${Math.abs(skips) > 1 ? 'tests' : 'a test'}`, at('in', files)),
          ]
        : [],
    ),
    ...idea(changed.count <= 2 ? 0.25 + 0.25 * changed.share : 0.2, named('update', changed, 'in')),
  ];
}
