import { accessSync, constants } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';

/** The way from `folder` to `path`, with the slashes that git writes. */
export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).split(sep).join('/');
}

export function isWithin(folder: string, path: string): boolean {
  const inside = pathFrom(folder, path);
  return inside.split('/')[0] !== '..' && !isAbsolute(inside);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
