// The capital and the final period of a description.
import type { HouseStyle } from './types.js';
import { leadingVerb } from './verbs.js';

/** A word of letters alone, with no capital past the first: neither an identifier nor an acronym. */
const ORDINARY_WORD = /^\p{L}[\p{Ll}'’]{1,30}(?=[ ,]|$)/u;

/** `undefined` where the first word says nothing about the habit. */
export function startsWithCapital(description: string): boolean | undefined {
  if (!ORDINARY_WORD.test(description)) return undefined;
  return /^\p{Lu}/u.test(description);
}

/** In English only a verb is surely no name: "npm" and "Windows" keep their case, unless commitlint forbids it. */
export function canChangeCase(description: string, { language, capital }: HouseStyle): boolean {
  if (!ORDINARY_WORD.test(description)) return false;
  return (
    language.value !== 'English' || capital?.strength === 'required' || leadingVerb(description) !== undefined
  );
}

export function withCapital(description: string, capital: boolean): string {
  return description.replace(/^\p{L}/u, (letter) => (capital ? letter.toUpperCase() : letter.toLowerCase()));
}

/** An ellipsis, "etc." and the path "." do not end a sentence. */
export function endsWithPeriod(description: string): boolean {
  return /(?<![. /]|\betc)[.。]$/.test(description);
}

export function withPeriod(description: string, period: boolean): string {
  if (!period) return endsWithPeriod(description) ? description.slice(0, -1) : description;
  const lastWord = description.slice(description.lastIndexOf(' ') + 1);
  return /[.。!?]$/.test(lastWord) || lastWord.includes('://') ? description : `${description}.`;
}
