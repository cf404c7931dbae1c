import type { Mood } from './types.js';

const VERBS = `accept account add address adjust adopt align allow annotate append apply assert avoid
backport block bring build bump bundle cache call cancel catch change check clarify clean clear close collect combine
compute configure consolidate convert copy correct cover create declare decouple deduplicate default defer define delete
deprecate describe detect disable disallow display do document downgrade drop edit eliminate emit enable enforce enhance
ensure escape exclude expand explain export expose extend extract fail fetch filter finish fix flush forbid force format
generate get give guard handle harden hide honor honour ignore implement import improve include increase indent initialize
inline install integrate introduce keep let limit link list load lock log lower make mark match mention merge migrate
modernize modify move normalize note omit open optimise optimize parse pass pin polish port prefer prepare preserve prevent
print propagate protect provide publish raise read rebuild record redact reduce refactor refine reformat refresh refuse
regenerate register reject relax release reload remove rename render reorder reorganize repair replace report require
reset resolve respect restore restrict restructure retry return reuse revert revise reword rework rewrite run sanitize
save send separate set show silence simplify skip sort specify speed split start stop store stream strip support suppress
switch sync take teach test throw tidy tighten track translate treat trim try turn tweak unify unpin update upgrade use
validate verify wait warn wrap write`.split(/\s/);

const IRREGULAR_PAST: Readonly<Record<string, string>> = Object.fromEntries(
  `bring:brought build:built catch:caught do:did forbid:forbade get:got give:gave hide:hid keep:kept let:let make:made
read:read rebuild:rebuilt reset:reset rewrite:rewrote run:ran send:sent set:set speed:sped split:split take:took
teach:taught throw:threw write:wrote`
    .split(/\s/)
    .map((pair) => pair.split(':')),
);
const DOUBLES_ITS_END =
  /^(?:defer|drop|emit|(?:re)?format|log|omit|(?:un)?pin|prefer|skip|stop|strip|trim|wrap)$/;

function inflect(verb: string, mood: Mood): string {
  if (mood === 'imperative') return verb;
  const stem = verb.replace(/(?<=[^aeiou])y$/, 'ie');
  if (mood === 'third-person') return /(?:[sxzo]|[cs]h)$/.test(stem) ? `${stem}es` : `${stem}s`;
  if (DOUBLES_ITS_END.test(verb)) return `${verb}${verb.at(-1)}ed`;
  return IRREGULAR_PAST[verb] ?? `${stem.replace(/e$/, '')}ed`;
}

let forms: Map<string, { verb: string; mood: Mood }> | undefined;

/** The English verb that a description starts with, if it is one that commit messages commonly use. */
export function leadingVerb(description: string): { verb: string; mood: Mood } | undefined {
  // The imperative comes last, so that it wins where the forms are alike, as in "set".
  forms ??= new Map(
    (['third-person', 'past', 'imperative'] as const).flatMap((mood) =>
      VERBS.map((verb) => [inflect(verb, mood), { verb, mood }] as const),
    ),
  );
  return forms.get(/^[A-Za-z][a-z]{1,20}(?= |$)/.exec(description)?.[0].toLowerCase() ?? '');
}

/** Whether the description's verb, if it has one, can be read as `mood`. */
export function isInMood(description: string, mood: Mood): boolean {
  const found = leadingVerb(description);
  return !found || inflect(found.verb, found.mood) === inflect(found.verb, mood);
}

/** Puts the leading verb of an imperative phrase, and one that follows "and", into `mood`. */
export function withMood(description: string, mood: Mood): string {
  if (mood === 'imperative') return description;
  return description.replace(/(?<=^| and )[A-Za-z][a-z]{1,20}(?= )/g, (word) => {
    const found = leadingVerb(word);
    return found?.mood === 'imperative' ? word.charAt(0) + inflect(found.verb, mood).slice(1) : word;
  });
}
