import type { Sample } from './samples.js';
import { commonest } from './shares.js';
import { TICKET } from './subject.js';
import type { TicketHabit } from './types.js';

type Citation = Pick<TicketHabit, 'place' | 'template'> & { readonly sample: string };

const ANY_TICKET = new RegExp(TICKET);
const TICKET_LIST = new RegExp(`${TICKET}(?:, ?${TICKET}){0,5}`);
const AS_SUFFIX = new RegExp(` (?:\\((?:[A-Za-z]{2,10} )?${TICKET}\\)|\\[${TICKET}\\]|(?!#)${TICKET})$`);
const AS_TRAILER = new RegExp(`^(?:[A-Za-z][A-Za-z-]{1,15}:? )?${TICKET}\\.?$`, 'm');
/** Not every change has a ticket, so a habit shows well below a majority. */
const LEAST_SHARE = 0.2;

function citationIn({ parts, body }: Sample): Citation | undefined {
  const places = [
    ['prefix', parts.ticketPrefix],
    ['scope', parts.label === 'type' && ANY_TICKET.exec(parts.scope ?? '')?.[0]],
    ['suffix', AS_SUFFIX.exec(parts.description)?.[0]],
    ['trailer', AS_TRAILER.exec(body)?.[0]],
  ] as const;
  for (const [place, text] of places) {
    const sample = text && ANY_TICKET.exec(text)?.[0];
    if (sample) return { place, template: text.replace(TICKET_LIST, '{}'), sample };
  }
  return undefined;
}

/** The branch's ticket, in the form of the tickets that history cites. */
export function ticketOfBranch(branch: string, cited: readonly string[]): string | undefined {
  const keys = cited.map((ticket) => ticket.replace(/\d+$/, ''));
  for (const [, key = '', number] of branch.matchAll(
    /(?<![a-z0-9])([a-z][a-z0-9]{1,15}-)(\d{1,9})(?![a-z0-9.])/gi,
  )) {
    const known = keys.find((name) => name.toLowerCase() === key.toLowerCase());
    if (known) return known + number;
    if (keys[0] !== '#' && ANY_TICKET.test(key + number)) return key + number;
  }
  // A number opens the name or follows a word for a ticket; a date or a version is none.
  const number = /(?:^|\/|\b(?:issues?|ticket|bug|fix|gh)[-_]?)#?(\d{1,7})(?=$|[-_/][a-z])/i.exec(
    branch,
  )?.[1];
  const numbered = keys.find((key) => key === '#' || key === 'gh-');
  return number && numbered && !/^(?:release|v|stable)\b/.test(branch) ? numbered + number : undefined;
}

/** A word in capitals that most subjects without a ticket have in its place. */
function standInOf(samples: readonly Sample[]): string | undefined {
  const without = samples.filter(({ parts }) => !parts.ticketPrefix);
  const top = commonest(
    without.map(({ subject }) => /^(?:[A-Z-]{3,12}: |\[[A-Z-]{3,12}\] ?)/.exec(subject)?.[0]),
  );
  return top && top.share >= 0.5 && without.length >= 2 ? top.value : undefined;
}

export function learnTicket(samples: readonly Sample[], branch: string | undefined): TicketHabit | undefined {
  const all = samples.flatMap((sample) => citationIn(sample) ?? []);
  const place = commonest(all.map((citation) => citation.place))?.value;
  const citations = all.filter((citation) => citation.place === place);
  if (citations.length < Math.max(2, samples.length * LEAST_SHARE)) return undefined;
  const template = commonest(citations.map((citation) => citation.template))?.value;
  const usual = citations.find((citation) => citation.template === template);
  const cited = citations.map(({ sample }) => sample);
  return (
    usual && {
      place: usual.place,
      template: usual.template,
      strength: 'usual',
      id: branch && ticketOfBranch(branch, cited),
      standIn: place === 'prefix' ? standInOf(samples) : undefined,
    }
  );
}

export function citeTicket({ template }: TicketHabit, id: string): string {
  return template.replace('{}', () => id);
}

export function citesTicket(text: string, id: string): boolean {
  // An id is a key or `#`, and digits: nothing in it is special to a pattern.
  return new RegExp(`(?<![A-Za-z0-9])${id}(?!\\d)`, 'i').test(text);
}
