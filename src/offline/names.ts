// What people call files, folders and functions in a subject.
import { fileNameOf, isCode } from '../change/classify.js';
import type { ChangedFile } from '../change/types.js';
import { isDeclaration } from '../facts/extract.js';
import { folderOf } from '../facts/lines.js';
import type { FileFacts } from '../facts/types.js';
import { countedLists, unique } from './idea.js';

const ANONYMOUS =
  /^(?:@.*|index|mod|lib|main|src|source|internal|pkg|packages|crates|java|__init__|_index|__tests__|tests?|specs?|testdata|fixtures?|__snapshots__|snapshots|unit|docs?|content|www|website|\.github|workflows)$/i;
const TEST_AFFIX = /^test[_-]|[._-](?:tests?|spec)$|(?<=[a-z])Tests?$/g;
const TEST_SUPPORT = /fixture|testdata|asset|helper|support|util|setup|conf|mock/i;
/** Names that a language or its library gives, which say nothing about one program. */
const COMMONPLACE =
  /^(?:self|this|null|None|undefined|typeof|instanceof|isinstance|length|value|result|error|true|false|True|False|const|return|async|await|function|super|Some|String|string|Error|Errorf|Sprintf|format|print|println|append|push|clone|into|from|unwrap|expect|collect|iter|filter|join|split|slice|includes|contains|toString|to_string|to_owned|is_empty|is_some|is_none|as_ref|as_str|into_iter|startsWith|endsWith|forEach|items|keys|values|list|dict|tuple|range|make|then|catch|assert|require|sizeof|defined|default|type|name|test|size|data|else|func|throw|raise|Array|Object|create|main)$/;

/** Whether an identifier is worth naming in a subject. */
export function isTelling(name: string): boolean {
  return name.length > 3 && !COMMONPLACE.test(name);
}

/** A name of several words explains itself: "check isEmpty" does, "check parts" does not. */
export function isCompound(name: string): boolean {
  return isTelling(name) && /[a-z][A-Z]|[A-Za-z]_[A-Za-z]/.test(name);
}

function stemOf(path: string): string {
  return fileNameOf(path)
    .replace(/(?<=\.\w+)\.snap$/, '')
    .replace(/(?<=.)\.\w+$/, '')
    .replace(/(?<=.)\.(?:d|spec|test)$/, '');
}

function tellingFolder(folder: string): string | undefined {
  return folder.split('/').findLast((name) => name && !ANONYMOUS.test(name));
}

/** The module that a file holds or tests: `src/auth/index.ts` and `auth_test.go` are both `auth`. */
export function moduleName(path: string): string {
  const stem = stemOf(path).replace(TEST_AFFIX, '');
  return stem && !ANONYMOUS.test(stem) ? stem : (tellingFolder(folderOf(path)) ?? fileNameOf(path));
}

/** The folders of a path and then its module, without those that any project has. */
export function tellingNames(path: string): string[] {
  return [...folderOf(path).split('/'), moduleName(path)].filter((name) => name && !ANONYMOUS.test(name));
}

/** Pages and style sheets, where any edit shows. */
export function isPresentation({ file }: FileFacts): boolean {
  return /\.(?:html?|s?css|less)$/.test(file.path);
}

/** The file's own name, with its folder where that alone would fit any file. */
export function shortPath(path: string): string {
  return ANONYMOUS.test(stemOf(path)) ? path.split('/').slice(-2).join('/') : fileNameOf(path);
}

/** A name and the noun that goes with it, which several files can share: `auth` and `tests`. */
function titleOf({ path, kind }: ChangedFile): readonly [name: string, noun: string] {
  const stem = stemOf(path);
  if (kind === 'ci' && path.includes('workflows/')) return [stem === 'ci' ? 'CI' : stem, 'workflow'];
  const name = moduleName(path);
  if (name.includes('.')) return [shortPath(path), ''];
  if (
    kind === 'test' &&
    (/test|spec/i.test(stem === name ? '' : fileNameOf(path)) || (isCode(path) && !TEST_SUPPORT.test(path)))
  )
    return [name, 'tests'];
  if (kind !== 'docs' || !/\.(?:md|mdx|qmd|rst|adoc)$|\/[^.]*$|^[^.]*$/.test(path))
    return [shortPath(path), ''];
  if (/^readme$/i.test(stem)) return [`${tellingFolder(folderOf(path)) ?? ''} ${stem}`.trim(), ''];
  return /^(?:[A-Z_-]+|changelog)$/.test(stem) ? [stem, ''] : [name, 'docs'];
}

function commonFolder(files: readonly FileFacts[]): string {
  const [first = [], ...rest] = unique(files.map(({ file }) => folderOf(file.path))).map((folder) =>
    folder.split('/'),
  );
  const end = first.findIndex((name, depth) => rest.some((other) => other[depth] !== name));
  return (end < 0 ? first : first.slice(0, end)).join('/');
}

/** Ever shorter ways to name all the files, such as "auth and login tests". */
export function groupNames(files: readonly FileFacts[]): string[] {
  const titles = files.map(({ file }) => titleOf(file));
  const [noun = '', ...otherNouns] = unique(titles.map(([, each]) => each));
  const shared = otherNouns.length === 0 ? noun : '';
  const names = unique(titles.map(([name, own]) => (shared ? name : `${name} ${own}`.trim())));
  const suffix = shared && ` ${shared}${shared === 'workflow' && names.length > 1 ? 's' : ''}`;
  const lists = countedLists(names).map((list) => list + suffix);
  const folder = files.length > 1 ? tellingFolder(commonFolder(files)) : undefined;
  if (!folder || names.length <= 3) return lists;
  return [...lists.map((list) => `${list} in ${folder}`), ...lists];
}

/** One name for all the files, if they have one; `bare` leaves out a noun such as "tests". */
export function placeOf(files: readonly FileFacts[], bare = false): string | undefined {
  const names = unique(
    files.map(({ file }) =>
      (file.kind === 'source' && isCode(file.path)) || bare
        ? moduleName(file.path)
        : titleOf(file).join(' ').trim(),
    ),
  );
  if (names.length === 1) return names[0];
  if (files.length > 0 && files.every(({ file }) => titleOf(file)[1] === 'workflow')) return 'workflows';
  const folder = commonFolder(files);
  // A folder at the top mostly holds the whole product.
  return bare || folder.includes('/') ? tellingFolder(folder) : undefined;
}

/** Such as `in parser`; empty where the files have no name in common. */
export function at(preposition: string, files: readonly FileFacts[]): string {
  const place = placeOf(files);
  return place ? `${preposition} ${place}` : '';
}

/** Where an edit lies, the most exact first: the one function or section that holds all of it, then its files. */
export function whereabouts(files: readonly FileFacts[], preposition: string): string[] {
  const [item, second] = files.flatMap(({ items }) =>
    items.filter((each) => isDeclaration(each) || each.kind === 'section'),
  );
  const holds = item && !second && files.length === 1 && item.change === 'changed' && isTelling(item.name);
  const exact = holds
    ? `${preposition} ${item.kind === 'section' ? `"${item.name}" section` : item.name}`
    : '';
  return [exact, at(preposition, files)].filter(Boolean);
}

/** `parseHTTPHeader` and `parse_http_header` as lower-case words. */
export function wordsOf(name: string): string[] {
  return name.match(/[A-Z]?[a-z]+\d*|[A-Z]+(?![a-z])\d*|\d+/g)?.map((word) => word.toLowerCase()) ?? [];
}
