import type { ProviderSettings, Settings, Task } from './settings.js';

/** Where a value comes from, strongest first. `repository` and `GITGEN.md` are untrusted. */
export type Source = 'flag' | 'environment' | 'repository' | 'GITGEN.md' | 'user' | 'default';

/** What one source says about who writes the text. Values are as typed: `model` may be `provider/model`. */
export interface ModelChoice {
  readonly source: Source;
  readonly provider?: string;
  readonly model?: string;
  readonly tasks: Readonly<Partial<Record<Task, string>>>;
}

/** What flags, or a caller of the library, set for one run. */
export type Overrides = Partial<Settings> & Pick<ProviderSettings, 'max_tokens' | 'temperature'>;

export interface Config {
  /** Merged values. `exclude` adds up over all sources, so a repository cannot undo the user's. */
  readonly settings: Omit<Settings, 'provider' | 'model'>;
  readonly sources: Readonly<Partial<Record<keyof Settings, Source>>>;
  /** Strongest first, unmerged: only the provider layer knows which prefixes are ids and which ids are local. */
  readonly choices: readonly ModelChoice[];
  /** The `[providers]` tables of the user's file. */
  readonly providers: Readonly<Record<string, ProviderSettings>>;
  /** For whichever provider answers this run. */
  readonly sampling: Pick<ProviderSettings, 'max_tokens' | 'temperature'>;
  /** The prose of `GITGEN.md`; empty without one. */
  readonly guidance: string;
  /** The text of the file that `prompt_template` names. */
  readonly template?: string;
}
