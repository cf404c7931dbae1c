// Secrets with no format of their own, known by what stands before them.
import type { Span } from './span.js';

/** In `code` a word without quotes is a name; in `config` it is a value; in `text` it may be either, or prose. */
export type Syntax = 'code' | 'config' | 'text';

const PASSWORD_WORD =
  'pass(?:word|wd|phrase)|secret|(?:api|access|private|signing|encryption|master|account|licen[sc]e)[_-]?key';
/** These have everyday meanings too, so their value must look random. */
const TOKEN_WORD =
  'token|credentials?|(?<![a-z])(?:auth|sig|pass|pwd|pw)|(?:app|auth|client|session|subscription)[_-]?key';
const ASSIGNMENT = new RegExp(
  `(?:(${PASSWORD_WORD}|(?<=_)(?:pass|pwd))|${TOKEN_WORD})(?:[_-]?(?:key|base|value|data|prod|production|live|dev|test|\\d{1,2})){0,2}` +
    `(?:\\\\?["'\`])?\\]?(?:: ?&?(?:str|string|String)\\b| string\\b)?([ \\t]{0,40}(?::=|=>|\\?=|[:=](?![=:]))[ \\t]{0,40}|(?<=["']), ?(?=["'])|\\((?=["'])|>|["']? value=|\\r?\\n[ \\t]{1,40}value: )`,
  'gi',
);
const QUOTED = /(?:[bru@]?("""|\\?["'`]))((?:(?!\1)(?:\\.|[^\\\n])){1,4096})/y;
const BARE = /[^\s"'`<]{1,4096}/y;

const MARKED_VALUES: readonly (readonly [what: string, pattern: RegExp])[] = [
  ['a password in a URL', /:\/\/[^\s:/"'`]{0,256}:([^\s/"'`]{1,512})(?=@[\w[$<{])/g],
  ['a token in a URL', /:\/\/([\w-]{20,512})(?=(?::[\w-]{0,20})?@\w)/g],
  ['an authorization header', /\b(?:Bearer|Basic|[Tt]oken) (?=[\w.~+/-]{0,64}[\d=])([\w.~+/-]{16,}=*)/g],
  [
    'a password',
    /(?:--password |\bcurl [^\n]{0,200}?(?:-u|--user) ["']?[\w.@-]{1,64}:|IDENTIFIED BY '|WITH PASSWORD ')([^\s"'`-][^\s"'`]{2,})/g,
  ],
];

const REFERENCE =
  /^(?:\$[({A-Z_]|\$[a-z_]+$|[<[{%(]|#\{|@\w+@|!(?:Ref|Sub|vault|secret)|\.{0,2}\/[\w.-]+\/|~\/|https?:)|\$\{|\{\{|\.\.\.|…/;
const PLACEHOLDER =
  /^(?:(.)\1*|true|false|null|nil|none|undefined|yes|no|on|off|str|string|text|bool|boolean|number|required|optional|hidden|inherit|include|omit|same-origin|read|write|redacted)$|^your|[_-]here$/i;
const NAMES_ITSELF = /pass(?:word|wd|phrase)?|pwd|secret|token|key|credential/i;

function looksRandom(value: string): boolean {
  if (value.length < 8 || /\s/.test(value)) return false;
  if (/\d/.test(value)) return /[A-Za-z]/.test(value) && !/^[A-Za-z_.-]{1,15}\d{1,3}$/.test(value);
  return value.length >= 20 && /[a-z]/.test(value) && value.replace(/[^A-Z]/g, '').length > value.length / 3;
}

/** Such as `PASSWORD = "password"`, `apiKey: "OPENAI_API_KEY"` or `password: "Enter your password"`. */
function isLabel(value: string): boolean {
  if (/\s/.test(value)) return !/^[a-z\d][\w ]+\w$/.test(value) || NAMES_ITSELF.test(value);
  if (!/[!-~]/.test(value)) return true;
  const words = value.split(/[_.:/-]|(?<=[a-z])(?=[A-Z])/).filter(Boolean);
  if (!words.every((word) => /^[A-Za-z]+$/.test(word))) return false;
  return (
    /^[A-Z]+(?:_[A-Z]+)+$/.test(value) ||
    /^(?:new|old|current|confirm|x|api|access|client|private|secret|pass(?:word|wd|phrase)?|pwd|token|key|[\W_])+$/i.test(
      value.slice(0, 40),
    )
  );
}

function isSecret(value: string, password: boolean): boolean {
  if (value.length < 4 || REFERENCE.test(value) || PLACEHOLDER.test(value)) return false;
  return password ? !isLabel(value) : looksRandom(value);
}

function isBareLiteral(value: string, assignment: string, endsLine: boolean, syntax: Syntax): boolean {
  const tight = assignment.endsWith('=') && !assignment.endsWith(' =');
  if (syntax === 'config' && (endsLine || tight)) return true;
  if (/^[!&*+-]*[\w$@.:?>!-]*[([{]|^[A-Za-z_$@][\w$]*(?:(?:\??\.|::|->)[A-Za-z_$][\w$]*)+!?$/.test(value))
    return false;
  if (syntax !== 'code' && /^[A-Z_\d]+=$/.test(assignment)) return true;
  const mixed = /[A-Za-z]/.test(value) && /\d/.test(value);
  if (syntax !== 'code') return mixed && (endsLine || tight || looksRandom(value));
  return mixed && (tight || value.length >= 16) && !(/^[\w$]+$/.test(value) && NAMES_ITSELF.test(value));
}

function assignedValue(text: string, match: RegExpExecArray, syntax: Syntax): Span | undefined {
  const [assignment, password, operator = ''] = match;
  const start = match.index + assignment.length;
  QUOTED.lastIndex = BARE.lastIndex = start;
  const quoted = QUOTED.exec(text)?.[2];
  if (quoted !== undefined) {
    const [end, mayBeName] = [QUOTED.lastIndex, /^[,(]/.test(operator)];
    const secret = isSecret(quoted, Boolean(password)) && !(mayBeName && !/^(?=.*\d)\S+$/.test(quoted));
    return secret ? { start: end - quoted.length, end } : undefined;
  }
  const word = BARE.exec(text)?.[0] ?? '';
  const endsLine = /^[ \t\r]*(?:$|\n|#|<\/)/.test(text.slice(start + word.length, start + word.length + 40));
  if (operator === '>' && !text.startsWith('</', start + word.length)) return undefined;
  const value =
    syntax === 'config' && endsLine
      ? word.replace(/[,;]$/, '')
      : word.replace(/[;&]\w+=.*|[,;)\]}]{1,4}$/, '');
  const secret = isSecret(value, Boolean(password)) && isBareLiteral(value, assignment, endsLine, syntax);
  return secret ? { start, end: start + value.length } : undefined;
}

export function findCredentials(text: string, syntax: Syntax): Span[] {
  const spans: Span[] = [];
  for (const match of text.matchAll(ASSIGNMENT)) {
    if (match.index < (spans.at(-1)?.end ?? 0)) continue;
    const span = assignedValue(text, match, syntax);
    if (span) spans.push({ ...span, what: /^p/i.test(match[0]) ? 'a password' : 'a secret value' });
  }
  for (const [what, pattern] of MARKED_VALUES) {
    for (const { 0: whole, 1: value = '', index } of text.matchAll(pattern)) {
      const end = index + whole.length;
      if (!REFERENCE.test(value) && !PLACEHOLDER.test(value))
        spans.push({ start: end - value.length, end, what });
    }
  }
  return spans;
}
