import type { Prompt } from '../providers/provider.js';
import { ungroundedNames } from '../style/grounding.js';
import { repairMessage } from '../style/repair.js';
import { checkMessage } from '../style/rules.js';
import type { Brief } from './brief.js';
import { withoutDuplicates } from './parts.js';
import { historyOf } from './prompt.js';
import { withTrailersOf } from './trailers.js';

export interface Assessed {
  readonly message: string;
  /** The hard rules that it breaks even after repair. */
  readonly faults: readonly string[];
  /** It names nothing that the input lacks. */
  readonly grounded: boolean;
}

const demerit = ({ faults, grounded }: Assessed) => (faults.length > 0 ? 2 : 0) + (grounded ? 0 : 1);

export const isSound = (assessed: Assessed) => demerit(assessed) === 0;

/** Repairs and checks messages, and sorts them best first. Equals keep the model's order. */
export function rankMessages(messages: readonly string[], brief: Brief, prompt: Prompt): Assessed[] {
  // A name or issue number from the history is no part of this change.
  const shown = prompt.user.replace(historyOf(brief), '');
  const paths = brief.change.files.map((file) => file.path);
  const input = [prompt.system, shown, brief.style.ticket?.id, ...paths].join('\n');
  const repaired = messages.map((message) =>
    withTrailersOf(brief.replaces ?? '', repairMessage(message, brief.style, brief.draft)),
  );
  return withoutDuplicates(repaired)
    .map((message) => ({
      message,
      faults: checkMessage(message, brief.style, brief.draft).flatMap((fault) =>
        fault.hard ? [fault.reason] : [],
      ),
      grounded: ungroundedNames(message, input).length === 0,
    }))
    .sort((a, b) => demerit(a) - demerit(b));
}
