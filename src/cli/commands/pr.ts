import { formatPullRequest } from '../../pr/text.js';
import { withSpinner } from '../../ui/spinner.js';
import { describePullRequest } from '../../workflow/pull-request.js';
import { spendingJson, usageLine } from '../../workflow/usage-line.js';
import { openWorkspace, withRoute } from '../../workflow/workspace.js';
import type { Handler } from '../definition.js';
import type { prOptions } from '../table/branch-commands.js';
import { overridesFrom } from '../table/shared-options.js';

export const pr: Handler<typeof prOptions> = async ({ flags, args: [base] }, context) => {
  const workspace = await openWorkspace(context, overridesFrom(flags));
  const answer = await withRoute(workspace, 'pr', async (opening) => {
    const route = await opening;
    await route.unlock();
    return withSpinner('Writing the pull request', describePullRequest(workspace, route, { ...flags, base }));
  });
  context.reporter.notice(usageLine(answer));
  if (flags.json) context.printJson({ ...answer.result, base: answer.base, ...spendingJson(answer) });
  else context.print(formatPullRequest(answer.result));
};
