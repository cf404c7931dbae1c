import { isDeclaration } from '../facts/extract.js';
import type { FileFacts, Item } from '../facts/types.js';
import type { HouseStyle } from '../style/types.js';
import { withMood } from '../style/verbs.js';
import { withCapital } from '../style/wording.js';
import { countOf, printableLine } from '../text/printable.js';
import type { Evidence } from './evidence.js';
import { countedLists } from './idea.js';
import { dependencyWordings } from './ideas/dependencies.js';

const MAX_DETAILS = 8;

const CHANGES = [
  ['added', 'add', 'to'],
  ['moved', 'move', 'to'],
  ['removed', 'remove', 'from'],
  ['changed', 'update', 'in'],
] as const;

function labelOf(item: Item): string {
  return isDeclaration(item) || !item.name.includes(' ') ? item.name : `"${item.name}"`;
}

function fileDetail({ file, items, only }: FileFacts): string {
  if (file.status === 'deleted') return `remove ${file.path}`;
  if (file.status === 'renamed') return `move ${file.oldPath} to ${file.path}`;
  if (only) return `update ${only} in ${file.path}`;
  const isNew = file.status === 'added' || file.status === 'copied';
  for (const [change, verb, preposition] of CHANGES) {
    const [list] = countedLists(items.filter((item) => item.change === change).map(labelOf));
    if (list) return isNew ? `add ${file.path} with ${list}` : `${verb} ${list} ${preposition} ${file.path}`;
  }
  return `${isNew ? 'add' : 'update'} ${file.path}`;
}

/** What the change does, file by file. Without a model there is no "why" to give. */
export function writeBody({ facts, files }: Evidence, style: HouseStyle): string {
  const explained = ({ file, dependencies }: FileFacts) =>
    facts.dependencies.length > 0 && (file.kind === 'lock' || dependencies.length > 0);
  const rest = [...new Set([...files, ...facts.files])].filter((file) => !explained(file));
  const versions = facts.dependencies.flatMap((change) => dependencyWordings(change).slice(0, 1));
  const total = rest.length + versions.length;
  const fromFiles = rest.slice(0, MAX_DETAILS).map(fileDetail);
  const ordered = files.some(explained) ? [...versions, ...fromFiles] : [...fromFiles, ...versions];
  const details = ordered.slice(0, MAX_DETAILS);
  if (total > MAX_DETAILS) details.push(`make ${countOf(total - MAX_DETAILS, 'other change')}`);
  const sentences = details.map((text) =>
    withCapital(withMood(printableLine(text), style.mood?.value ?? 'imperative'), true),
  );
  return style.bullets || sentences.length > 3 ? `- ${sentences.join('\n- ')}` : `${sentences.join('. ')}.`;
}
