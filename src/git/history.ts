import { GitGenError } from '../errors.js';
import type { PastCommit } from '../style/types.js';
import type { Git } from './git.js';
import type { Repository } from './repository.js';

const COMMITS = 300;
const MOST_BYTES = 1_000_000;
/** A commit with more files says nothing about any one of them. */
const MOST_PATHS = 60;
const SUBJECT_CHARS = 1000;
const BODY_CHARS = 8000;

/** Makes `git log` print the same whatever the user has configured. */
export const PLAIN_LOG = [
  'log',
  '--no-show-signature',
  '--no-color',
  '--no-notes',
  '--no-mailmap',
  '--encoding=UTF-8',
  '-z',
];

/** In a partial clone git would fetch what is missing. The second variable stops one too old to know the first. */
function withoutFetching(git: Git): Git {
  return git.withEnv({ GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_FLUSH: '0' });
}

function parseCommit(record: string): PastCommit {
  const [text = '', ...paths] = record.split('\0', MOST_PATHS + 3);
  const [id = '', author = '', subject = ''] = text.split('\n', 3);
  const start = id.length + author.length + subject.length + 3;
  const files = paths.map((path, index) => (index === 0 ? path.slice(1) : path)).filter(Boolean);
  return {
    id,
    author: author.slice(0, 200),
    subject: subject.slice(0, SUBJECT_CHARS).trim(),
    body: text
      .slice(start, start + BODY_CHARS)
      .replaceAll('\r', '')
      .trimEnd(),
    paths: files.length > MOST_PATHS ? [] : files,
  };
}

async function readLog(git: Git, revision: string, options: readonly string[]) {
  // No path is empty and no message holds a NUL, so two in a row can only start a commit.
  const args = [...PLAIN_LOG, `-${COMMITS}`, '--no-merges', '--format=%x00%H%n%an <%ae>%n%s%n%b', ...options];
  const chunks: Buffer[] = [];
  let size = 0;
  let complete = true;
  try {
    for await (const chunk of withoutFetching(git).stream([...args, '--end-of-options', revision, '--'])) {
      chunks.push(chunk);
      size += chunk.length;
      complete = size < MOST_BYTES;
      if (!complete) break;
    }
  } catch (error) {
    // Objects are missing, as in a partial or damaged clone; what came before them still counts.
    if (!(error instanceof GitGenError)) throw error;
    complete = false;
  }
  const records = `\0${Buffer.concat(chunks).toString('utf8')}`
    .split('\0\0')
    .slice(1, complete ? undefined : -1);
  return { commits: records.map(parseCommit), complete };
}

/** The newest commits up to `revision`, without merges. Whatever git cannot read is left out. */
export async function readHistory({ git }: Repository, revision: string): Promise<PastCommit[]> {
  const { commits, complete } = await readLog(git, revision, ['--name-only', '--no-renames', '--root']);
  if (complete) return commits;
  return [...commits, ...(await readLog(git, revision, [])).commits.slice(commits.length)];
}
