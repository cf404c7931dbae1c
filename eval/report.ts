import { isInHouseStyle, type Pair, type Ratio, summarise } from './measures.js';

function percent({ hits, of }: Ratio): string {
  return of === 0 ? 'n/a' : `${((100 * hits) / of).toFixed(1)}% (${hits}/${of})`;
}

export function pairLines({ id, actual, suggested, failure, neighbours }: Pair): string {
  const remark = suggested && !isInHouseStyle(suggested, neighbours) ? '  [off style]' : '';
  return `${id.slice(0, 8)} author   ${actual}\n         git-gen  ${suggested ?? `failed: ${failure}`}${remark}`;
}

export function summaryLines(title: string, pairs: readonly Pair[], byType: boolean): string {
  const summary = summarise(pairs);
  const typeRows = [
    ...summary.byType.map((each) => [`  ${each.type}`, percent(each)]),
    ['  mean of the types', `${(100 * summary.typeBalanced).toFixed(1)}%`],
  ];
  const rows = [
    ['commits', `${summary.commits}, ${summary.failed} failed`],
    ['house style', `${percent(summary.style)}; the authors' own: ${percent(summary.authorsStyle)}`],
    ['type agreement', percent(summary.type)],
    ...(byType ? typeRows : []),
    ['scope agreement', percent(summary.scope)],
    ['subject similarity', summary.similarity.toFixed(2)],
    ['files named', percent(summary.filesNamed)],
    ['prompt characters', `median ${summary.medianPromptChars}, largest ${summary.maxPromptChars}`],
  ];
  return [title, ...rows.map(([label = '', value]) => `  ${label.padEnd(20)}${value}`)].join('\n');
}
