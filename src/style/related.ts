// What history says about the paths of one change.
import { standardType } from './change-types.js';
import { typeOfEmoji } from './gitmoji.js';
import type { Sample } from './samples.js';
import { commonest, sharesOf, shareWhere } from './shares.js';
import type { HouseStyle } from './types.js';

export interface Related extends Sample {
  /** From 0 to 1, which means the very same files. */
  readonly closeness: number;
}

const MOST_PATHS = 200;

const parentOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

function foldersOf(path: string): string[] {
  const folders = [];
  for (let folder = parentOf(path); folder; folder = parentOf(folder)) folders.push(folder);
  return folders;
}

/** The commits that touched the same files or folders, closest first. */
export function relatedTo(paths: readonly string[], samples: readonly Sample[]): Related[] {
  const files = new Set(paths.slice(0, MOST_PATHS));
  const folders = new Set([...files].flatMap(foldersOf));
  const touches = new Map<string, number>();
  for (const path of samples.flatMap((sample) => sample.paths))
    touches.set(path, (touches.get(path) ?? 0) + 1);
  const nearness = (path: string) => {
    // A file that most commits touch, such as a change log, says little.
    if (files.has(path))
      return samples.length >= 20 && (touches.get(path) ?? 0) * 3 > samples.length ? 0.3 : 1;
    const own = foldersOf(path);
    const steps = own.findIndex((folder) => folders.has(folder));
    return steps < 0 ? 0 : (0.4 * (own.length - steps)) / (own.length + 1) / (1 + steps);
  };
  return samples
    .map((sample) => {
      const nearest = sample.paths
        .map(nearness)
        .sort((a, b) => b - a)
        .slice(0, files.size);
      const sum = nearest.reduce((total, value) => total + value, 0);
      return { ...sample, closeness: sum && sum / Math.sqrt(sample.paths.length * files.size) };
    })
    .filter(({ closeness }) => closeness > 0)
    .sort((a, b) => b.closeness - a.closeness);
}

const stemOf = (path: string) => path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\..*/s, '');

/** The ways in which repositories name an area after a path. */
const NAMINGS: readonly ((path: string) => string | undefined)[] = [
  (path) => foldersOf(path).at(-1),
  (path) => parentOf(path).split('/')[1],
  (path) => parentOf(path).split('/')[2],
  (path) => parentOf(path).split('/').at(-1),
  parentOf,
  (path) => parentOf(path).split('/').slice(1).join('/'),
  stemOf,
];

function nameBy(naming: (typeof NAMINGS)[number], paths: readonly string[]): string | undefined {
  return commonest(paths.slice(0, 20).map(naming).filter(Boolean))?.value;
}

/** The name that the repository's own way of naming gives these paths, and how often that way holds. */
function nameFromPaths(paths: readonly string[], samples: readonly Sample[]) {
  const scoped = samples.filter(({ parts, paths }) => parts.scope && paths.length > 0).slice(0, 60);
  const [best] = NAMINGS.map((naming) => ({
    name: nameBy(naming, paths),
    share: shareWhere(scoped, (sample) => nameBy(naming, sample.paths) === sample.parts.scope),
  }))
    .filter(({ name }) => name && /^[\w.@/+-]{1,60}$/.test(name))
    .sort((a, b) => b.share - a.share);
  return best;
}

type PathHabits = Pick<HouseStyle, 'pathTypes' | 'pathScopes' | 'scope'>;

export function learnPaths(
  paths: readonly string[],
  related: readonly Related[],
  samples: readonly Sample[],
  needsScope: boolean,
): PathHabits {
  const nearest = related.slice(0, 30);
  const weight = ({ closeness }: Related) => closeness ** 3;
  const typeOf = ({ parts }: Related) => standardType(parts.type ?? '') ?? typeOfEmoji(parts.emoji ?? '');
  const pathTypes = sharesOf(nearest.filter(typeOf), typeOf, weight);
  const pathScopes = sharesOf(nearest, ({ parts }) => parts.scope, weight);

  const [top] = pathScopes;
  const remembered = top && {
    name: top.name,
    share: top.share * Math.min(1, 1.5 * (nearest[0]?.closeness ?? 0)),
  };
  const derived = nameFromPaths(paths, samples);
  const usage = needsScope ? 1 : shareWhere(samples, ({ parts }) => parts.scope);
  const named = derived && { name: derived.name, share: derived.share * usage };
  const best = (remembered?.share ?? 0) >= (named?.share ?? 0) ? (remembered ?? named) : named;
  return { pathTypes, pathScopes, scope: best && (needsScope || best.share >= 0.4) ? best.name : undefined };
}
