import { composeSubject } from '../style/compose.js';
import { parseSubject } from '../style/subject.js';
import type { HouseStyle } from '../style/types.js';
import { cutAt, printableLine } from '../text/printable.js';
import type { Draft } from './draft.js';
import type { Evidence } from './evidence.js';
import { type CommitType, type Idea, simplified } from './idea.js';
import type { Wishes } from './instruction.js';
import { moduleName } from './names.js';
import { scopeFor } from './scope.js';

/** How far past the usual length a subject may go before a shorter wording is preferred. */
const SLACK = 18;
/** A history this long shows which scopes are not in use. */
const LONG_HISTORY = 50;

/** Puts ideas into the house format and length. */
export class SubjectWriter {
  private readonly style: HouseStyle;

  constructor(
    private readonly evidence: Evidence,
    style: HouseStyle,
    private readonly wishes: Wishes,
    private readonly draft: Draft,
  ) {
    this.style = { ...style, scope: scopeFor(evidence, style) };
  }

  /** The fullest wording of a comfortable length; none where even the shortest is too long. */
  fitting({ wordings, scope }: Idea, type: CommitType): string | undefined {
    const { typicalLength, maxLength } = this.style;
    const subjects = wordings.map((wording) => this.compose(wording, type, scope));
    const legal = subjects.filter(
      (subject) => subject.length <= maxLength.value && !this.repeatsScope(subject, subjects),
    );
    const [shortest] = legal.toSorted((a, b) => a.length - b.length);
    if (this.wishes.shorter) return shortest;
    return legal.find((subject) => subject.length <= Math.max(52, typicalLength + SLACK)) ?? shortest;
  }

  /** A draft that is too long for a subject goes into the body of the other suggestions. */
  fromDraft(type: CommitType): string | undefined {
    const subject = this.draft.description && this.compose(this.draft.description, type);
    return subject && subject.length <= this.style.maxLength.value ? subject : undefined;
  }

  /** For names so long that no idea fits. */
  lastResort(type: CommitType): string {
    const room = this.style.maxLength.value - this.compose('update x', type).length + 1;
    const name = this.mainModule();
    return this.compose(
      `update ${name.length <= room ? name : `${cutAt(name, Math.max(1, room - 1))}…`}`,
      type,
    );
  }

  private mainModule(): string {
    return moduleName(this.evidence.files[0]?.file.path ?? '');
  }

  private compose(wording: string, type: CommitType, ownScope?: string): string {
    const { label, learnedFrom, scopes } = this.style;
    const customary =
      scopes.some(({ name }) => name === ownScope) || (label === 'type' && learnedFrom < LONG_HISTORY);
    const change = {
      type,
      description: wording,
      scope: this.wishes.scope ?? (customary ? ownScope : undefined),
    };
    const { prefix } = this.draft;
    if (!prefix) return printableLine(composeSubject(change, this.style));
    const capital = this.style.capital ?? { value: this.style.label === 'none', strength: 'usual' };
    const unlabelled: HouseStyle = {
      ...this.style,
      capital,
      format: 'plain',
      label: 'none',
      emoji: undefined,
      ticket: undefined,
    };
    return printableLine(prefix + composeSubject(change, unlabelled));
  }

  /** `css: add minify to css` says it twice, where `css: add minify` is on offer. */
  private repeatsScope(subject: string, others: readonly string[]): boolean {
    const { scope } = parseSubject(subject, this.style);
    const [, start, place] = /^(.*) (?:in|to|from) (\S+?)\.?$/.exec(subject) ?? [];
    const same = scope && place && simplified(scope) === simplified(place);
    return Boolean(same) && others.some((other) => other === start || other === `${start}.`);
  }
}
