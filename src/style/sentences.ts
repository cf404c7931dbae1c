import { citeTicket } from './tickets.js';
import type { HouseStyle, Mood } from './types.js';

const LABEL_SHAPES = { type: 'type(scope): ', area: 'area: ', bracket: '[area] ', none: '' };
export const MOODS = {
  imperative: 'the imperative ("add", not "added" or "adds")',
  past: 'the past tense ("added", not "add")',
  'third-person': 'the third person ("adds", not "add")',
};
const PLACES = {
  prefix: 'at the start of the subject',
  scope: 'as the scope',
  suffix: 'at the end of the subject',
  trailer: 'on a last line of its own',
};

/** `GITGEN.md` files hold these words and are read by them, so they must not change. */
export const SAY = {
  capital: (capital: boolean) => `Start the description with a ${capital ? 'capital' : 'lower-case'} letter.`,
  mood: (mood: Mood) => `Write the description in ${MOODS[mood]}.`,
  period: (period: boolean) =>
    period ? 'End the subject with a period.' : 'Put no period at the end of the subject.',
  maxLength: (length: number) => `Keep the subject within ${length} characters.`,
};

/** The form of a subject, such as `type(scope): description`. */
export function shapeOf({ format, label, emoji, ticket }: HouseStyle): string {
  const mark = format === 'gitmoji' || emoji ? (emoji?.asCode ? ':emoji_code: ' : '<emoji> ') : '';
  const lead = format === 'ticket' && ticket ? citeTicket(ticket, '<ticket>') : '';
  return `${lead}${emoji?.afterLabel ? LABEL_SHAPES[label] + mark : mark + LABEL_SHAPES[label]}description`;
}

function formatSentence(style: HouseStyle): string {
  if (style.format === 'plain') return 'The subject is a plain sentence, with no type prefix and no emoji.';
  const name = style.format === 'conventional' ? ' (Conventional Commits)' : '';
  const standIn = style.format === 'ticket' && style.ticket?.standIn?.trim();
  return `The subject has the form \`${shapeOf(style)}\`${name}${standIn ? `, or starts with \`${standIn}\` if there is no ticket` : ''}.`;
}

/** Each habit in words, for the prompt and for `GITGEN.md`. */
export function sentencesOf(style: HouseStyle) {
  const { capital, mood, period, ticket } = style;
  return {
    format: formatSentence(style),
    capital: capital && SAY.capital(capital.value),
    mood: mood && style.language.value === 'English' ? SAY.mood(mood.value) : undefined,
    period: period && SAY.period(period.value),
    maxLength: SAY.maxLength(style.maxLength.value),
    ticket:
      ticket &&
      `If there is a ticket, cite it ${PLACES[ticket.place]}: \`${citeTicket(ticket, '<ticket>').trim()}\`.`,
  };
}
