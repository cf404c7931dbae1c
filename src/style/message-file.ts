export const SCISSORS = ' ------------------------ >8 ------------------------';
/** What git picks from when `core.commentChar` is `auto`. */
const AUTO_COMMENT = /^([#;@!$%^&|:])(?:$|[ \t])/;

export interface CommentSyntax {
  /** `core.commentChar`, or `#` where that is unset or `auto`. */
  readonly prefix: string;
  /** No editor ran, so git keeps a subject such as `#12 Fix it`. */
  readonly unedited: boolean;
}

/** Under `auto`, git takes another character when the message has a `#` line. Its comments then show which. */
function automaticPrefix(lines: readonly string[]): string {
  const last = lines.find((line) => line.slice(1) === SCISSORS) ?? lines.findLast((line) => line.trim());
  const prefix = AUTO_COMMENT.exec(last ?? '')?.[1];
  return prefix && lines.includes(prefix) ? prefix : '#';
}

/** The message that git would commit from the file that it hands to a `commit-msg` hook. */
export function messageInFile(text: string, syntax: CommentSyntax): string {
  const lines = text.split('\n');
  const prefix = syntax.prefix === '#' ? automaticPrefix(lines) : syntax.prefix;
  const cut = lines.indexOf(prefix + SCISSORS);
  const isSubject = (line: string, index: number) =>
    syntax.unedited && index === 0 && /^\S/.test(line.slice(prefix.length));
  return lines
    .slice(0, cut < 0 ? undefined : cut)
    .filter((line, index) => !line.startsWith(prefix) || isSubject(line, index))
    .map((line) => line.trimEnd())
    .join('\n')
    .replace(/^\n+/, '')
    .replace(/\n{3,}/g, '\n\n')
    .trimEnd();
}
