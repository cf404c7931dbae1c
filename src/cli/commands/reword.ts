import { rewordCommit } from '../../workflow/reword.js';
import { openWorkspace } from '../../workflow/workspace.js';
import { chooser, printOutcome } from '../choose.js';
import { refuseConflictingFlags } from '../commit-request.js';
import type { Handler } from '../definition.js';
import type { rewordOptions } from '../table/branch-commands.js';
import { overridesFrom } from '../table/shared-options.js';

export const reword: Handler<typeof rewordOptions> = async ({ flags, args: [revision = ''] }, context) => {
  refuseConflictingFlags(flags);
  const workspace = await openWorkspace(context, overridesFrom(flags));
  const request = { ...flags, revision, message: flags.msg };
  printOutcome(
    await rewordCommit(workspace, request, chooser(flags, workspace, context)),
    flags,
    context,
    false,
  );
};
