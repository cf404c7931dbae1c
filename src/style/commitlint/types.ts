export interface CommitlintRule {
  /** Level 2; level 1 only warns. */
  readonly error: boolean;
  readonly never: boolean;
  readonly value?: string | number | readonly string[];
}

export interface Commitlint {
  /** Those that are switched on, by name. */
  readonly rules: Readonly<Record<string, CommitlintRule>>;
}
