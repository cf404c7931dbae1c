// What sets features, fixes and refactorings apart, as far as a diff shows it.
import { sum } from '../change/budget/share.js';
import type { FileKind } from '../change/types.js';
import { isDeclaration } from '../facts/extract.js';
import type { FileFacts } from '../facts/types.js';
import { addedLines, VALUE } from './clues.js';
import { type Evidence, findIn } from './evidence.js';
import { isReleaseNotes, sizeOf } from './focus.js';
import { isPresentation } from './names.js';

const CONDITION = /\bif\b|&&|\|\|/;

const growthOf = (files: readonly FileFacts[]) =>
  sum(files.map(({ file }) => file.additions - file.deletions));

function observe({ facts, files, lines, clues }: Evidence) {
  const [added, removed] = [clues.added.length, clues.removed.length];
  const count = (side: readonly string[], pattern: RegExp) =>
    side.filter((line) => pattern.test(line)).length;
  const more = (pattern: RegExp) => count(clues.added, pattern) > count(clues.removed, pattern);
  const notes = facts.files.filter(({ file }) => isReleaseNotes(file.path));
  const ofKind = (kind: FileKind) =>
    facts.files.filter(({ file }) => file.kind === kind && !isReleaseNotes(file.path));
  // Where content is withheld or cut, git's counts are all there is.
  const net = clues.complete ? added - removed : growthOf(files);
  const size = clues.complete ? added + removed : sum(files.map(sizeOf));
  const noted = addedLines(notes).join('\n');
  const written = addedLines([...files, ...ofKind('test')]).join('\n');
  const newTests = findIn(facts.files, 'added', ({ kind }) => kind === 'test');
  const newApi = findIn(files, 'added', (item) => isDeclaration(item) && item.exported);
  return {
    newValue: size <= 6 && clues.replacements.some(({ from, to }) => VALUE.test(from) && VALUE.test(to)),
    presentation: files.every(isPresentation),
    oneFile: files.length === 1,
    manyFiles: files.length > 3,
    large: size > 80,
    onlyAdds: size > 0 && net === size,
    mostlyAdds: net >= 5 && net * 2 > size,
    growsMuch: net >= 40,
    shrinks: net < 0,
    reshuffles: clues.moved > 0.3 || facts.moves.length + facts.renames.length > 0,
    noNewWords: clues.complete && clues.gained.size <= 1,
    losesWords: clues.lost.size >= 2 && clues.lost.size * 2 >= clues.gained.size,
    newFiles: files.every(({ file }) => file.status === 'added'),
    onlyNewApi: newApi.share > 0.6 && net * 10 > size * 8,
    widerType: net > 0 && findIn(files, 'changed', ({ kind }) => kind === 'type').count > 0,
    newCondition: more(CONDITION),
    newOption: more(/option|flag|argument|config|setting/i),
    dropsImports: count(clues.removed, /^(?:import\b|from \S+ import|use )/) > 0,
    deprecates: more(/deprecat/i),
    newTests: growthOf(ofKind('test')) > 3 || newTests.count > 0,
    noTests: lines.test === 0,
    mostlyTests: lines.test > size * 2,
    newDocs: growthOf(ofKind('docs')) > 0,
    documented: lines.docs > 5,
    commented: size <= 30 && files.some(({ lineCounts }) => lineCounts.comment > 0) && net > 0,
    citesBug: /\/issues\/\d|\b(?:regression|workaround|bug)\b|(?:issue|gh)[-_ #]{0,2}\d{2}/i.test(written),
    notedFix: /\bfix/i.test(noted),
    notedFeature: /\b(?:feat|add(?:s|ed)?|minor|new)\b/i.test(noted),
    dependencies: facts.dependencies.length > 0,
    alsoConfig: ofKind('config').length > 0,
  };
}

export type Sign = keyof ReturnType<typeof observe>;

export function signsOf(evidence: Evidence): Sign[] {
  const observed = observe(evidence);
  return (Object.keys(observed) as Sign[]).filter((sign) => observed[sign]);
}
