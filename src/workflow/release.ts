// A version bump that lands in the same commit as the change, or not at all.
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { GitGenError } from '../errors.js';
import type { Repository } from '../git/repository.js';
import { changedMeanwhile } from '../git/scratch-index.js';
import { stageContent, unstagedPaths } from '../git/staging.js';
import { refuseUnusableTag } from '../git/tags.js';
import { planVersion } from '../version/plan.js';
import { updateUnpushedTags } from './unpushed-tags.js';
import type { Workspace } from './workspace.js';

export interface VersionRequest {
  readonly file?: string;
  readonly iterate: boolean;
  readonly npm: boolean;
  readonly cargo: boolean;
  readonly tag: boolean;
}

export interface Release {
  readonly version: string;
  readonly tag?: string;
  /** Puts the edits into the work tree. */
  write(): Promise<void>;
  /** Takes back as much as `write` did. */
  revert(): Promise<void>;
  /** Has the next push take the tag along. */
  noteTagToPush(): Promise<void>;
}

/** Checks the request, and stages its edits in `scratch` without touching the work tree. */
export async function stageRelease(
  scratch: Repository,
  request: VersionRequest,
  workspace: Workspace,
): Promise<Release> {
  const { root } = scratch;
  const [{ version, edits }, unstaged] = await Promise.all([
    planVersion({ ...request, root, cwd: workspace.host.cwd }),
    unstagedPaths(scratch),
  ]);
  const dirty = edits.find(({ path }) => unstaged.includes(path));
  if (dirty) {
    const cause = `${dirty.path} has unstaged edits, which the version bump would commit.`;
    throw new GitGenError('guard', cause, 'Stage or stash them, or use --add.');
  }
  const tag = request.tag ? `v${version.replace(/^v/i, '')}` : undefined;
  if (tag) await refuseUnusableTag(scratch, tag);
  for (const { path, after } of edits) {
    // An ignored lock file is kept in step, but stays out of the commit.
    const ignored = (await scratch.git.run(['check-ignore', '--quiet', '--', `./${path}`])).exitCode === 0;
    if (!ignored) await stageContent(scratch, path, after);
  }

  const touched: (typeof edits)[number][] = [];
  return {
    version,
    tag,
    async write() {
      for (const edit of edits) {
        const current = await readFile(join(root, edit.path)).catch(() => undefined);
        if (current?.toString('latin1') !== edit.before?.toString('latin1'))
          throw changedMeanwhile(`${edit.path} changed`);
        touched.push(edit);
        await writeFile(join(root, edit.path), edit.after);
      }
    },
    async noteTagToPush() {
      if (tag)
        await updateUnpushedTags({ ...workspace, repository: scratch }, (names) => [
          ...new Set([...names, tag]),
        ]);
    },
    async revert() {
      for (const { path, before } of touched) {
        await (before ? writeFile(join(root, path), before) : rm(join(root, path), { force: true }));
      }
    },
  };
}
