import type { Config } from '../config/types.js';
import type { Repository } from '../git/repository.js';
import type { Host } from '../host.js';
import { learnStyle } from '../style/learn.js';
import type { HouseStyle } from '../style/types.js';
import { readCommitlint } from './commitlint.js';
import { readPastCommits } from './past-commits.js';

export interface StyleRequest {
  readonly repository?: Repository;
  readonly config: Config;
  readonly host: Host;
  /** Of the change. History is read while they are still being found. */
  readonly paths: Promise<readonly string[]>;
  readonly branch?: string;
  /** The newest commit to learn from: HEAD by default, and none if `null`. */
  readonly revision?: string | null;
}

export async function readHouseStyle(request: StyleRequest): Promise<HouseStyle> {
  const { repository, config, host, branch, revision = repository?.head } = request;
  const [commits, commitlint, paths] = await Promise.all([
    repository && revision ? readPastCommits(repository, revision, host) : [],
    repository && readCommitlint(repository, host),
    request.paths,
  ]);
  return learnStyle({
    commits,
    commitlint,
    paths,
    branch,
    settings: config.settings,
    guidance: config.guidance,
  });
}
