// What people call files and folders in a subject.
import type { ChangedFile } from '../change/types.js';
import { fileName, folderOf } from '../facts/lines.js';
import type { FileFacts } from '../facts/types.js';
import { unique } from './idea.js';

const ANONYMOUS =
  /^(?:index|mod|lib|main|src|source|internal|pkg|packages|crates|java|__init__|_index|__tests__|tests?|specs?|testdata|fixtures?|__snapshots__|snapshots|unit|e2e|docs?|content|www|website|\.github|workflows)$/i;
const TEST_AFFIX = /^test[_-]|[._-](?:tests?|spec)$|(?<=[a-z])Tests?$/g;

function stemOf(path: string): string {
  return fileName(path)
    .replace(/(?<=.)\.\w+$/, '')
    .replace(/(?<=.)\.(?:d|spec|test)$/, '');
}

function tellingFolder(folder: string): string | undefined {
  return folder.split('/').findLast((name) => name && !ANONYMOUS.test(name));
}

/** The module that a file holds or tests: `src/auth/index.ts` and `auth_test.go` are both `auth`. */
export function moduleName(path: string): string {
  const stem = stemOf(path).replace(TEST_AFFIX, '');
  return stem && !ANONYMOUS.test(stem) ? stem : (tellingFolder(folderOf(path)) ?? fileName(path));
}

/** The file's own name, with its folder where that alone would fit any file. */
export function shortPath(path: string): string {
  return ANONYMOUS.test(stemOf(path)) ? path.split('/').slice(-2).join('/') : fileName(path);
}

export function nameOf({ path, kind }: ChangedFile): string {
  if (kind === 'ci' && path.includes('workflows/')) return `${stemOf(path)} workflow`;
  if (kind === 'test') return `${moduleName(path)} tests`;
  if (kind !== 'docs') return shortPath(path);
  if (/^readme$/i.test(stemOf(path))) return `${tellingFolder(folderOf(path)) ?? ''} ${stemOf(path)}`.trim();
  return /^(?:[A-Z_]+|changelog)$/.test(stemOf(path)) ? stemOf(path) : `${moduleName(path)} docs`;
}

export function commonFolder(files: readonly FileFacts[]): string {
  const [first = [], ...rest] = unique(files.map(({ file }) => folderOf(file.path))).map((folder) =>
    folder.split('/'),
  );
  const end = first.findIndex((name, depth) => rest.some((other) => other[depth] !== name));
  return (end < 0 ? first : first.slice(0, end)).join('/');
}

/** One name for all the files, if they have one. */
export function placeOf(files: readonly FileFacts[]): string | undefined {
  const [first, second] = files;
  if (!first || second) return tellingFolder(commonFolder(files));
  return first.file.kind === 'source' ? moduleName(first.file.path) : nameOf(first.file);
}

/** Such as `in parser`; empty where the files have no name in common. */
export function at(preposition: string, files: readonly FileFacts[]): string {
  const place = placeOf(files);
  return place ? `${preposition} ${place}` : '';
}

/** `parseHTTPHeader` and `parse_http_header` as lower-case words. */
export function wordsOf(name: string): string[] {
  return name.match(/[A-Z]?[a-z]+\d*|[A-Z]+(?![a-z])\d*|\d+/g)?.map((word) => word.toLowerCase()) ?? [];
}
