// Telling a secret from the other things that are assigned to a name like "password".

const REFERENCE =
  /^(?:\$[({A-Z_][\w({]*(?:$|[^\w!#%&*@])|\$\w+$(?<!\d)|<.*>$|\[.*\]$|\{.*\}$|\(.*\)$|%(?:s$|\(|\w+%)|#\{|@\w+@|!(?:Ref|Sub|vault|secret)|(?:\.{0,2}|~)\/[a-z_.-]+\/|https?:)|\$\{|\{\{|\.\.\.|…/;
const PLACEHOLDER =
  /^(?:(.)\1*|\W+|[\^~]\d+\.[\dx.]+|true|false|null|none|undefined|string|text|bool|boolean|number|required|optional|hidden|inherit|include|omit|same-origin|read|write|redacted)$|^your|[_-]here$/i;
const SECRET_WORD = /pass(?:word|wd|phrase)|pwd|secret|token|key|credential/i;
const FIELD_NAME =
  /^(?:new|old|current|confirm|x|api|access|client|private|secret|pass(?:word|wd|phrase)?|pwd|token|key|[_.: -])+$/i;
const EXPRESSION = /^[!&*+-]?[\w$@.:?>]*[([{]|^[A-Za-z_$@][\w$]*(?:(?:\??\.|::|->)[A-Za-z_$][\w$]*)+!?$/;

/** Stands for a secret that is kept elsewhere or yet to be filled in. */
export function isStandIn(value: string): boolean {
  return REFERENCE.test(value) || PLACEHOLDER.test(value);
}

export function hasLettersAndDigits(value: string): boolean {
  return /[A-Za-z]/.test(value) && /\d/.test(value);
}

export function looksRandom(value: string): boolean {
  if (value.length < 8 || /\s/.test(value)) return false;
  if (/\d/.test(value)) return /[A-Za-z]/.test(value) && !/^[A-Za-z_.-]{1,15}\d{1,3}$/.test(value);
  return value.length >= 20 && /[a-z]/.test(value) && value.replace(/[^A-Z]/g, '').length > value.length / 3;
}

/** Such as "new-password", "OPENAI_API_KEY" or "Enter your password". */
export function isLabel(value: string): boolean {
  if (/\s/.test(value)) return SECRET_WORD.test(value) || !/^[a-z][a-z ]+$|\d/.test(value);
  return !/[!-~]/.test(value) || /^[A-Z]+(?:_[A-Z]+)+$/.test(value) || FIELD_NAME.test(value);
}

/** Such as `getPassword()`, `config.password` or `env["KEY"]`. */
export function isExpression(word: string): boolean {
  return EXPRESSION.test(word);
}

/** Such as `password2` or `SOCKS5_NO_AUTH`. */
export function isIdentifier(word: string): boolean {
  return /^[\w$]+$/.test(word) && (SECRET_WORD.test(word) || /^[A-Z\d]+(?:_[A-Z\d]+)+$/.test(word));
}
