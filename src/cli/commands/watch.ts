import { commitChange } from '../../workflow/commit.js';
import { takeFirst } from '../../workflow/offer.js';
import { planSync } from '../../workflow/sync.js';
import { watchAndCommit } from '../../workflow/watch.js';
import { openWorkspace, withRoute } from '../../workflow/workspace.js';
import { printOutcome } from '../choose.js';
import { commitRequest, refuseConflictingFlags } from '../commit-request.js';
import type { Handler } from '../definition.js';
import type { watchOptions } from '../table/commit-options.js';
import { overridesFrom } from '../table/shared-options.js';

const DEFAULT_QUIET_MS = 30_000;

export const watch: Handler<typeof watchOptions> = async ({ flags: given, args }, context) => {
  const flags = { ...given, watch: true, yes: true, add: given.add || !given.all };
  refuseConflictingFlags(flags);
  // Nobody sits in front of a watch, even one that was started on a terminal.
  const request = commitRequest(flags, args, false);
  const open = () => openWorkspace(context, overridesFrom(flags));

  // What is wrong from the start is an error now, not a warning at the first edit.
  const workspace = await open();
  if (request.sync) await planSync(workspace, request.sync);
  if (request.message === undefined)
    await withRoute(workspace, 'commit', async (route) => (await route).unlock());

  await watchAndCommit(
    workspace.repository,
    context,
    flags.waitForEdit ?? DEFAULT_QUIET_MS,
    async (admit) => {
      printOutcome(
        await commitChange(await open(), { ...request, admit }, (offer) =>
          takeFirst(offer, 1, context.reporter),
        ),
        flags,
        context,
      );
    },
  );
};
