import type { Facts } from '../facts/types.js';
import { fileIdeas, moveIdeas, presenceIdeas } from './file-ideas.js';
import { sizeOf } from './focus.js';
import type { Focus, Idea } from './idea.js';
import { declarationIdeas } from './item-ideas.js';
import { dependencyIdeas, formattingIdeas, modeIdeas, submoduleIdeas, versionIdeas } from './upkeep-ideas.js';

/** All that can be said of the change, the best first. Never empty. */
export function gatherIdeas(facts: Facts, { area, files }: Focus): Idea[] {
  return [
    ...formattingIdeas(facts.files),
    ...(area === 'code' ? [] : [...versionIdeas(facts), ...dependencyIdeas(facts.dependencies)]),
    ...submoduleIdeas(files),
    ...modeIdeas(files.filter((file) => sizeOf(file) === 0)),
    ...moveIdeas(facts.moves),
    ...declarationIdeas(facts, files),
    ...presenceIdeas(files),
    ...fileIdeas(files),
  ];
}
