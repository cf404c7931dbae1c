import { spellValue } from '../config/toml/spell.js';
import { sentencesOf } from './sentences.js';
import type { HouseStyle } from './types.js';

/** The text of a new `GITGEN.md`. What a setting can say stands in the front matter alone, so that it is said once. */
export function guidanceFile(style: HouseStyle, about: string): string {
  const { format, capital, mood, period, maxLength, ticket } = sentencesOf(style);
  const hasSetting = style.format !== 'area' && style.format !== 'ticket';
  const mark = style.formatStrength === 'firm' ? '[MUST] ' : '';
  const rules = [hasSetting ? undefined : mark + format, capital, mood, period, maxLength, ticket];
  return [
    '---',
    '# Settings for git gen. The text below them goes to the model with every change.',
    '# Each list item is a rule for `git gen check --judge`; [MUST] makes it mandatory.',
    `style = ${spellValue(hasSetting ? style.format : 'auto')}`,
    `language = ${spellValue(style.language.value)}`,
    ...(style.body.strength === 'required' ? [`body = ${style.body.value === 'always'}`] : []),
    '---',
    '',
    ...(about ? ['# The project', '', about, ''] : []),
    '# Commit messages',
    '',
    ...rules.flatMap((rule) => (rule ? `- ${rule}` : [])),
    '',
  ].join('\n');
}
