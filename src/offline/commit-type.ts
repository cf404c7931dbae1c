import type { Facts } from '../facts/types.js';
import type { CommitType, Focus } from './idea.js';

export function inferType(facts: Facts, focus: Focus): CommitType {
  if (facts.only === 'whitespace') return 'style';
  if (focus.area === 'other') return 'chore';
  if (focus.area !== 'code') return focus.area;
  const added = focus.files.reduce((sum, { file }) => sum + file.additions, 0);
  const removed = focus.files.reduce((sum, { file }) => sum + file.deletions, 0);
  if (focus.files.every(({ file }) => file.status === 'added') || added > 40 + 2 * removed) return 'feat';
  return removed > added ? 'refactor' : 'fix';
}
