import type { Change } from '../change/types.js';
import type { Facts } from '../facts/types.js';
import { repairMessage } from '../style/repair.js';
import { parseSubject } from '../style/subject.js';
import type { HouseStyle } from '../style/types.js';
import { writeBody } from './body.js';
import { rankTypes } from './commit-type.js';
import { readDraft } from './draft.js';
import { gatherEvidence } from './evidence.js';
import { type Idea, unique } from './idea.js';
import { gatherIdeas } from './ideas/gather.js';
import { readWishes, type Wishes } from './instruction.js';
import { SubjectWriter } from './subject.js';

export interface OfflineRequest {
  readonly change: Change;
  readonly facts: Facts;
  readonly style: HouseStyle;
  readonly draft?: string;
  readonly branch?: string;
  readonly count: number;
  /** Messages or subjects that were already offered. */
  readonly avoid: readonly string[];
  readonly instruction?: string;
}

const MAX_IDEAS = 30;

function askedFor({ wordings: [fullest = ''] }: Idea, { words }: Wishes): number {
  return Number(
    fullest
      .toLowerCase()
      .split(/[ ,"]/)
      .slice(1)
      .some((word) => words.has(word)),
  );
}

/** Whole messages, the best first; at least one for a change that has a file. */
export function writeOfflineMessages(request: OfflineRequest): string[] {
  const { change, facts, style, count } = request;
  if (change.files.length === 0) return [];
  const evidence = gatherEvidence(facts);
  const wishes = readWishes(request.instruction);
  const draft = readDraft(request.draft, style);
  const stated = wishes.type ?? draft.type;
  const types = unique([...(stated ? [stated] : []), ...rankTypes(evidence, style, request.branch)]);
  const [type = 'chore'] = types;
  const ideas = gatherIdeas(evidence, type).slice(0, MAX_IDEAS);
  ideas.sort((a, b) => askedFor(b, wishes) - askedFor(a, wishes));

  const writer = new SubjectWriter(evidence, style, wishes, draft);
  const own = ideas.flatMap((idea) => writer.fitting(idea, stated ?? idea.type ?? type) ?? []);
  // The type is a guess, so the best description is offered under the other likely types too.
  const [best] = ideas;
  const retyped =
    best && !best.type && !stated ? types.slice(1).flatMap((other) => writer.fitting(best, other) ?? []) : [];
  const drafted = (wishes.type ? [type] : types).flatMap((each) => writer.fromDraft(each) ?? []);
  const candidates = [...drafted.slice(0, 2), ...own.slice(0, 3), ...retyped, ...own.slice(3)];
  const subjects = unique(candidates.length > 0 ? candidates : [writer.lastResort(type)]);

  const { value: habit, strength } = style.body;
  const wantsBody = wishes.body ?? (habit === 'always' || (habit === 'often' && facts.files.length > 2));
  const listed =
    wantsBody && !(habit === 'never' && strength === 'required') ? writeBody(evidence, style) : '';
  const messages = subjects.map((subject) => {
    const said = drafted.includes(subject) || !draft.description ? draft.body : draft.text;
    const body = wishes.body === false ? '' : said || listed;
    return repairMessage(body ? `${subject}\n\n${body}` : subject, style, request.draft);
  });
  return withoutAvoided(unique(messages), request, wishes).slice(0, Math.max(1, count));
}

/** Repeats itself only when it has nothing else to say. */
function withoutAvoided(messages: string[], { avoid, style }: OfflineRequest, wishes: Wishes): string[] {
  const subjectOf = (message: string) => message.split('\n', 1).join();
  // A request for a body, or for none, is met by the same subject.
  const keyOf = wishes.body === undefined ? subjectOf : (message: string) => message;
  const seen = new Set(avoid.map(keyOf));
  const fresh = messages.filter((message) => !seen.has(keyOf(message)));
  if (wishes.shorter) {
    const length = (message: string) => parseSubject(subjectOf(message), style).description.length;
    const limit = Math.min(...avoid.slice(0, 1).map(length));
    fresh.sort((a, b) => Number(length(a) >= limit) - Number(length(b) >= limit));
  }
  return fresh.length > 0 ? fresh : messages;
}
