import type { Change } from '../change/types.js';
import type { Facts } from '../facts/types.js';
import { composeSubject } from '../style/compose.js';
import { repairMessage } from '../style/repair.js';
import { draftPrefix } from '../style/subject.js';
import type { HouseStyle } from '../style/types.js';
import { printableLine } from '../text/printable.js';
import { inferType } from './commit-type.js';
import { findFocus } from './focus.js';
import { unique } from './idea.js';
import { gatherIdeas } from './ideas.js';

export interface OfflineRequest {
  readonly change: Change;
  readonly facts: Facts;
  readonly style: HouseStyle;
  readonly draft?: string;
  readonly count: number;
  /** Messages or subjects that were already offered. */
  readonly avoid: readonly string[];
  readonly instruction?: string;
}

/** Whole messages, the best first; at least one for a change that has a file. */
export function writeOfflineMessages({
  change,
  facts,
  style,
  draft,
  count,
  avoid,
}: OfflineRequest): string[] {
  if (change.files.length === 0) return [];
  const focus = findFocus(facts);
  const type = inferType(facts, focus);
  const drafted = draft?.trim().slice(draftPrefix(draft, style)?.length ?? 0);
  const ideas = [...(drafted ? [{ wordings: [drafted] }] : []), ...gatherIdeas(facts, focus)];
  const subjects = ideas.map((idea) => {
    const all = idea.wordings.map((description) =>
      repairMessage(printableLine(composeSubject({ type, ...idea, description }, style)), style, draft),
    );
    return all.find((subject) => subject.length <= style.maxLength.value) ?? all.at(-1) ?? '';
  });
  const fresh = unique(subjects).filter((subject) => !avoid.includes(subject));
  return (fresh.length > 0 ? fresh : subjects).slice(0, count);
}
