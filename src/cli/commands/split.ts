import { shortId } from '../../git/commits.js';
import { partsOf } from '../../message/parts.js';
import { countOf } from '../../text/printable.js';
import { withSpinner } from '../../ui/spinner.js';
import { fileLine } from '../../ui/split-view.js';
import { type SplitCommit, splitChange } from '../../workflow/split.js';
import { spendingJson } from '../../workflow/usage-line.js';
import { openWorkspace } from '../../workflow/workspace.js';
import { opensPicker } from '../commit-request.js';
import type { Handler } from '../definition.js';
import type { splitOptions } from '../table/history-commands.js';
import { overridesFrom } from '../table/shared-options.js';

function commitJson({ message, selections, id }: SplitCommit) {
  const files = selections.map(({ file, hunks }) => ({
    path: file.path,
    old_path: file.oldPath ?? null,
    status: file.status,
    hunks: hunks?.map((index) => index + 1) ?? null,
  }));
  return { ...partsOf(message), files, commit: id ?? null };
}

function commitText({ message, selections, id }: SplitCommit): string {
  if (id) return `${shortId(id)} ${partsOf(message).subject}`;
  return [message, '', ...selections.map((selection) => `    ${fileLine(selection)}`)].join('\n');
}

export const split: Handler<typeof splitOptions> = async ({ flags }, context) => {
  const { draft: notes, namesOnly, dryRun } = flags;
  const gitArgs = [...(flags.noVerify ? ['--no-verify'] : []), ...(flags.signoff ? ['--signoff'] : [])];
  const workspace = await openWorkspace(context, overridesFrom(flags));
  const { commits, spending } = await splitChange(
    workspace,
    { notes, namesOnly, dryRun, gitArgs },
    async (planner) => {
      if (context.onTerminal) await planner.route.unlock();
      if (!opensPicker(flags, context.onTerminal)) return withSpinner('Planning the commits', planner.plan());
      const { reviewSplit } = await import('../../ui/split-review.js');
      return reviewSplit(planner, workspace.repository, context.signal);
    },
  );
  if (flags.json) return context.printJson({ commits: commits.map(commitJson), ...spendingJson(spending) });
  context.print(commits.map(commitText).join(dryRun ? '\n---\n' : '\n'));
  if (!dryRun)
    context.reporter.notice(
      `Made ${countOf(commits.length, 'commit')}; \`git gen undo\` takes the split back.`,
    );
};
