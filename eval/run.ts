import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Context } from '../src/cli/context.js';
import { loadConfig } from '../src/config/load.js';
import { silentReporter } from '../src/host.js';
import type { Route } from '../src/providers/job.js';
import { withRoute } from '../src/workflow/workspace.js';
import { type Pair, summarise } from './measures.js';
import { type Options, readOptions, USAGE } from './options.js';
import { replay } from './replay.js';
import { pairLines, summaryLines } from './report.js';
import { chooseCases, readCommits } from './sample.js';
import { borrow } from './scratch.js';

type Output = Omit<Context, 'onTerminal' | 'printsToTerminal' | 'readStdin'>;

const overridesOf = ({ provider, model }: Options) => ({ provider, model, cache: false });

async function replayClone(clone: string, options: Options, route: Route, context: Output) {
  const folder = await mkdtemp(join(tmpdir(), 'git-gen-eval-'));
  try {
    const host = { ...context, reporter: silentReporter };
    const repository = await borrow(clone, folder, host);
    const cases = chooseCases(await readCommits(repository.git), options.last, options.balanced);
    if (cases.length === 0) context.reporter.warn(`${clone} has no commits for this sample.`);
    const pairs: Pair[] = [];
    for (const commit of cases) {
      const pair = await replay({ host, repository, route, overrides: overridesOf(options) }, commit);
      pairs.push(pair);
      if (!options.quiet && !options.json) context.print(pairLines(pair));
    }
    const title = `${clone} at ${repository.head?.slice(0, 10)}`;
    if (!options.json) context.print(`\n${summaryLines(title, pairs, options.balanced)}\n`);
    return { clone, head: repository.head, pairs };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function evaluate(args: string[], context: Output): Promise<void> {
  const options = readOptions(args);
  if (options.help) return context.print(USAGE);
  // The provider comes from the flags and the user's own settings, never from a clone.
  const config = await loadConfig(context, undefined, overridesOf(options));
  await withRoute({ host: context, config }, 'commit', async (opening) => {
    const route = await opening;
    const runs = [];
    for (const clone of options.clones) runs.push(await replayClone(clone, options, route, context));
    const all = runs.flatMap(({ pairs }) => pairs);
    if (options.json) {
      const clones = runs.map(({ pairs, ...run }) => ({
        ...run,
        summary: summarise(pairs),
        pairs: pairs.map(({ neighbours, ...pair }) => pair),
      }));
      context.printJson({
        provider: route.provider,
        model: route.model ?? null,
        summary: summarise(all),
        clones,
      });
    } else if (runs.length > 1) context.print(summaryLines('All clones', all, options.balanced));
  });
}
