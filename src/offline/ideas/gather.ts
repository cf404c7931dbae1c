import type { Evidence } from '../evidence.js';
import type { Area } from '../focus.js';
import type { CommitType, Idea } from '../idea.js';
import { behaviourIdeas, declarationIdeas } from './code.js';
import { dependencyIdeas, versionIdeas } from './dependencies.js';
import { docsIdeas } from './docs.js';
import { editIdeas } from './edits.js';
import { fileIdeas, moveIdeas, presenceIdeas, projectIdeas } from './files.js';
import { interfaceIdeas } from './interface.js';
import { newReleaseIdeas, releaseNoteIdeas } from './release-notes.js';
import { settingIdeas } from './settings.js';
import { testedBehaviourIdeas, testIdeas } from './tests.js';
import { formattingIdeas, modeIdeas, submoduleIdeas } from './upkeep.js';

type Source = (evidence: Evidence, type: CommitType) => Idea[];

const ALWAYS: readonly Source[] = [
  formattingIdeas,
  submoduleIdeas,
  modeIdeas,
  versionIdeas,
  releaseNoteIdeas,
  newReleaseIdeas,
  dependencyIdeas,
  projectIdeas,
  moveIdeas,
  editIdeas,
  presenceIdeas,
  fileIdeas,
];
const SCRIPTS_AND_SETTINGS = [settingIdeas, declarationIdeas, behaviourIdeas];

const BY_AREA: Readonly<Record<Area, readonly Source[]>> = {
  code: [testedBehaviourIdeas, interfaceIdeas, declarationIdeas, behaviourIdeas],
  test: [testIdeas, (evidence, type) => weakened(declarationIdeas(evidence, type))],
  docs: [docsIdeas, (evidence, type) => weakened(declarationIdeas(evidence, type))],
  build: SCRIPTS_AND_SETTINGS,
  ci: SCRIPTS_AND_SETTINGS,
  tooling: SCRIPTS_AND_SETTINGS,
  other: SCRIPTS_AND_SETTINGS,
};

/** The helpers of a test or an example are seldom its point. */
function weakened(ideas: readonly Idea[]): Idea[] {
  return ideas.map((idea) => ({ ...idea, strength: idea.strength * 0.5 }));
}

/** All that can be said of the change, the best first. Never empty. */
export function gatherIdeas(evidence: Evidence, type: CommitType): Idea[] {
  const sources = evidence.facts.only === 'whitespace' ? ALWAYS : [...ALWAYS, ...BY_AREA[evidence.area]];
  return sources.flatMap((source) => source(evidence, type)).sort((a, b) => b.strength - a.strength);
}
