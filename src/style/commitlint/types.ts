export interface CommitlintRule {
  /** Level 2; level 1 only warns. */
  readonly error: boolean;
  readonly never: boolean;
  readonly value?: string | number | readonly string[];
}

export interface Commitlint {
  /** Those that are switched on, by name. */
  readonly rules: Readonly<Record<string, CommitlintRule>>;
  /** Its parser knows `type!:`, which the default one does not. */
  readonly readsBang: boolean;
  /** What starts a reference to an issue. */
  readonly issuePrefixes: readonly string[];
}
