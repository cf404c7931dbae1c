import { shortId } from '../../git/commits.js';
import { openRepository } from '../../git/repository.js';
import { partsOf } from '../../message/parts.js';
import { undoLast } from '../../workflow/undo.js';
import type { Handler } from '../definition.js';
import type { undoOptions } from '../table/automation-commands.js';

const AFTERWARDS = {
  commit: 'Its changes are staged.',
  amend: 'The earlier commit is back, and what the amend added is staged.',
  split: 'Their changes are staged.',
  reword: 'The earlier message is back.',
};

export const undo: Handler<typeof undoOptions> = async ({ flags }, context) => {
  const { reporter } = context;
  const { action, commits, deletedTag, pushed } = await undoLast(
    await openRepository(context),
    flags.force === true,
    reporter,
  );
  if (flags.json) {
    const undone = commits.map(({ id, message }) => ({ commit: id, message }));
    context.printJson({ action, undone, deleted_tag: deletedTag ?? null });
  } else if (action === 'reword') {
    context.print('Undid the reword');
  } else {
    for (const { id, message } of commits) context.print(`Undid ${shortId(id)} ${partsOf(message).subject}`);
  }
  reporter.notice(`${AFTERWARDS[action]}${deletedTag ? ` The tag ${deletedTag} is deleted here.` : ''}`);
  if (pushed) reporter.warn(`${pushed} still has what was undone; nothing was changed there.`);
};
