import { printableLine } from '../../text/printable.js';
import { REDACTED } from '../redact.js';
import type { ChangedFile, Withheld } from '../types.js';

const WITHHELD: Record<Withheld, string> = {
  excluded: 'content excluded',
  'secret-file': 'content withheld: may hold secrets',
  'names-only': 'content withheld',
  'no-diff-attribute': 'content withheld: marked -diff',
};

export function isBulk({ kind }: ChangedFile): boolean {
  return kind === 'lock' || kind === 'generated' || kind === 'vendored';
}

export function lineCounts(additions: number, deletions: number): string {
  return [additions && `+${additions}`, deletions && `-${deletions}`].filter(Boolean).join(' ');
}

function modeNote({ modeChange, status }: ChangedFile): string | undefined {
  if (!modeChange) return undefined;
  const { from, to } = modeChange;
  if (status === 'type-changed')
    return `now a ${{ '120000': 'symlink', '160000': 'submodule' }[to] ?? 'regular file'}`;
  return `mode ${from} -> ${to}: ${to === '100755' ? 'now' : 'no longer'} executable`;
}

function submoduleNote({ submodule }: ChangedFile): string | undefined {
  if (!submodule) return undefined;
  const commits = [submodule.from, submodule.to].flatMap((id) => id?.slice(0, 7) ?? []);
  return `submodule ${commits.join(' -> ')}`.trimEnd();
}

/** Line ends are not shown, so such a change would look like none. */
function changesOnlyLineEnds({ hunks, partial, additions, deletions }: ChangedFile): boolean {
  if (partial || hunks.length === 0 || additions !== deletions) return false;
  return hunks.every(({ lines }) => {
    const [before, after] = ['+', '-'].map((other) =>
      lines.flatMap((line) => (line[0] === other ? [] : line.slice(1))).join('\n'),
    );
    return before === after && !after?.includes(REDACTED);
  });
}

/** One line that names a file and says what happened to it. */
export function heading(file: ChangedFile, remark?: string): string {
  const notes = [
    file.oldPath ? `${file.status} from ${file.oldPath}` : file.status,
    !file.submodule && lineCounts(file.additions, file.deletions),
    file.binary && 'binary',
    isBulk(file) && (file.kind === 'lock' ? 'lock file' : file.kind),
    modeNote(file),
    submoduleNote(file),
    changesOnlyLineEnds(file) && 'only line ends or invisible characters differ',
    file.withheld && WITHHELD[file.withheld],
    file.partial && file.additions + file.deletions === 0 && 'too large to read',
    remark,
  ];
  return printableLine(`=== ${file.path} (${notes.filter(Boolean).join(', ')})`);
}
