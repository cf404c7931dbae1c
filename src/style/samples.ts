import { standardType } from './change-types.js';
import { isGenerated } from './message.js';
import { sharesOf, shareWhere } from './shares.js';
import { parseSubject, type Reading, type Subject } from './subject.js';
import type { PastCommit } from './types.js';

export interface Sample extends PastCommit {
  readonly parts: Subject;
}

const BOT =
  /\[bot\]|\bbot\b|[a-z]bot@|dependabot|renovate|greenkeeper|github-actions|semantic-release|weblate|crowdin|pre-commit-ci/i;
const VERSION = String.raw`(?:[\w@/.-]{1,60}[@ -])?v?\d{1,9}\.\d{1,9}[\w.+-]{0,30}`;
const RELEASE = new RegExp(
  String.raw`^(?:(?:release[sd]?|publish|prepare(?: for)?(?: release)?|bump(?:ed)?(?: to)?|tag)(?: version)?(?: to)?:? )?(?:version )?${VERSION}(?: release)?\.?(?: \[[\w ]{1,20}\])?$`,
  'i',
);
const SAYS_NOTHING = /^(?:wip\b.*|(?:initial|first) (?:commit|import)|init|\W*)$/i;

/** Whether a person wrote the subject to describe a change. */
export function isTelling({ author, subject }: PastCommit): boolean {
  if (BOT.test(author) || isGenerated(subject) || SAYS_NOTHING.test(subject)) return false;
  const { description, type, scope } = parseSubject(subject);
  // "Bump lodash 4.17.21" is no release, though "lodash 4.17.21" is.
  const release =
    RELEASE.test(description) &&
    !/^(?:bump(?:ed)? (?!to |version |v?\d)|(?:add|use|support|drop|require|fix|document) )/i.test(
      description,
    );
  return !release && type !== 'release' && scope !== 'release';
}

/** Whether words before a colon are types or areas here, and which types the repository has of its own. */
function readingOf(commits: readonly PastCommit[]): Reading {
  const labelled = commits
    .map(({ subject }) => parseSubject(subject))
    .filter(({ label }) => label === 'type' || label === 'area');
  const typed = shareWhere(labelled, ({ type }) => type && standardType(type));
  // A history of `docs:` and `test:` alone is still conventional; one with as many other words has areas.
  if (labelled.length > 0 && typed < 0.6) return { label: 'area', types: [] };
  const words = sharesOf(labelled, ({ type, scope }) => type ?? scope);
  return { label: 'type', types: words.filter(({ share }) => share * labelled.length > 1.5) };
}

/** The commits worth learning from, parsed. */
export function samplesOf(commits: readonly PastCommit[]): Sample[] {
  const telling = commits.filter(isTelling);
  const reading = readingOf(telling.slice(0, 100));
  return telling.map((commit) => ({ ...commit, parts: parseSubject(commit.subject, reading) }));
}
