// Letter cases as commitlint judges them: a text is in a case if converting it changes nothing.
const WORD = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+/gu;

const upperFirst = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const wordsOf = (text: string): string[] => text.replace(/['’]/g, '').match(WORD) ?? [];
const pascal = (text: string) =>
  wordsOf(text)
    .map((word) => upperFirst(word.toLowerCase()))
    .join('');

const CONVERSIONS = new Map<string, (text: string) => string>([
  ['lowercase', (text) => text.toLowerCase()],
  ['uppercase', (text) => text.toUpperCase()],
  ['sentencecase', upperFirst],
  ['startcase', (text) => wordsOf(text).map(upperFirst).join(' ')],
  ['pascalcase', pascal],
  ['camelcase', (text) => pascal(text).replace(/^./, (letter) => letter.toLowerCase())],
  ['kebabcase', (text) => wordsOf(text).join('-').toLowerCase()],
  ['snakecase', (text) => wordsOf(text).join('_').toLowerCase()],
]);

export function isInCase(text: string, name: string): boolean {
  const unquoted = text.replace(/`[^`\n]*`|"[^"\n]*"|'[^'\n]*'/g, '').trim();
  const converted = CONVERSIONS.get(name.replace('-', '').toLowerCase())?.(unquoted);
  return converted === '' || converted === unquoted || /^\d/.test(converted ?? '');
}
