import { type CommandDefinition, command, toggle } from '../definition.js';
import { count, interactive, msg } from './commit-options.js';
import {
  draft,
  dryRun,
  formOptions,
  json,
  modelOptions,
  verbose,
  visibilityOptions,
  yes,
} from './shared-options.js';

export const rewordOptions = {
  draft,
  msg,
  yes,
  interactive,
  dryRun,
  json,
  count,
  force: toggle('-f, --force', 'Rewrite a pushed commit, or drop a signature that cannot be made again'),
  noVerify: toggle('-n, --no-verify', 'Skip the commit-msg hook'),
  ...modelOptions,
  ...formOptions,
  ...visibilityOptions,
  verbose,
};

const { style, language } = formOptions;
export const prOptions = { draft, json, ...modelOptions, style, language, ...visibilityOptions, verbose };

export const branchCommands: readonly CommandDefinition[] = [
  command({
    name: 'reword',
    about: 'Write a new message for a commit on this branch',
    arguments: [{ name: '<rev>', about: 'The commit', completes: 'revision' }],
    options: rewordOptions,
    examples: [['git gen reword HEAD~2', 'Pick a better message for an earlier commit']],
    load: async () => (await import('../commands/reword.js')).reword,
  }),
  command({
    name: 'pr',
    about: 'Print a pull request title and description for this branch',
    arguments: [
      {
        name: '[base]',
        about: "The branch to merge into; by default the remote's own",
        completes: 'revision',
      },
    ],
    options: prOptions,
    examples: [['git gen pr main --json', 'Get the title and body for `gh pr create`']],
    load: async () => (await import('../commands/pr.js')).pr,
  }),
];
