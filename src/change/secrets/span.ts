/** A stretch of text to hide, within one line. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** Absent when it may well be harmless, and so is not worth telling the user. */
  readonly what?: string;
  /** Sure enough to stop a commit. */
  readonly certain?: boolean;
}
