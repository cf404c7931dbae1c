import { GitGenError } from '../errors.js';

export interface CommitArgs {
  /** Safe to hand to `git commit`: none changes which content is committed. */
  readonly passed: readonly string[];
  readonly all: boolean;
  readonly amend: boolean;
}

const LONG_NAMES: Readonly<Record<string, string>> = {
  a: '--all',
  e: '--edit',
  n: '--no-verify',
  q: '--quiet',
  s: '--signoff',
  v: '--verbose',
};
const SWITCH =
  /^--(?:all|amend|allow-empty|reset-author|no-post-rewrite|(?:no-)?(?:edit|verify|quiet|signoff|verbose|status|gpg-sign))$/;
const TAKES_VALUE = /^--(?:author|date|trailer|cleanup)$/;
const WITH_VALUE = /^(?:--(?:author|date|trailer|cleanup|gpg-sign)=|-S)/;
const SETS_MESSAGE =
  /^(?:-[mFCct]|--(?:message|file|reuse-message|reedit-message|template|fixup|squash)(?:=|$))/;

/** `-sn` is `-s -n`, and `-sSKEY` is `-s -SKEY`. */
function expandShort(arg: string): string[] {
  const [, letters = '', signing] = /^-([aenqsv]+)(S.*)?$/.exec(arg) ?? [];
  if (!letters) return [arg];
  return [...[...letters].map((letter) => LONG_NAMES[letter] ?? letter), ...(signing ? [`-${signing}`] : [])];
}

function refusal(arg: string): GitGenError {
  if (SETS_MESSAGE.test(arg)) {
    return new GitGenError(
      'usage',
      `"${arg}" would replace the message.`,
      'Use --msg <text>, or -m <draft> before "--".',
    );
  }
  return new GitGenError(
    'usage',
    `"${arg}" is not passed to git commit, as it might change what is committed.`,
    'Stage exactly what you want first, or use --add or --all.',
  );
}

/** Reads the arguments after `--`. Only known ones pass, since git also takes abbreviations and bare paths. */
export function readCommitArgs(args: readonly string[]): CommitArgs {
  const accepted: string[] = [];
  const queue = [...args];
  for (let next = queue.shift(); next !== undefined; next = queue.shift()) {
    for (const arg of expandShort(next)) {
      if (SWITCH.test(arg) || WITH_VALUE.test(arg)) accepted.push(arg);
      else if (!TAKES_VALUE.test(arg)) throw refusal(arg);
      else if (queue.length > 0) accepted.push(`${arg}=${queue.shift()}`);
      else throw new GitGenError('usage', `${arg} needs a value.`, `Write ${arg}=<value>.`);
    }
  }
  return {
    passed: accepted.filter((arg) => arg !== '--all' && arg !== '--amend'),
    all: accepted.includes('--all'),
    amend: accepted.includes('--amend'),
  };
}
