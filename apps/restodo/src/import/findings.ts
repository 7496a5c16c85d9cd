import { PatternMatcher, Refusal } from '@goasp/security';
import { HttpStatus } from '@nestjs/common';
import type { Wording } from './wording.js';

const MAX_FAULTS = 20;
const MAX_NAMED = 10;

type Keys<Value> = { [Key in keyof Wording]: Wording[Key] extends Value ? Key : never }[keyof Wording];
export type Fault = Keys<string>;
type RowWarning = 'aboveHeader' | 'sections' | 'projectNotes' | 'datesInNotes';

/** What is wrong with a file, and what its owner should know. A row is numbered as a spreadsheet shows it. */
export class Findings {
  private readonly faults: { row: number; code: Fault }[] = [];
  private readonly warnedRows = new Map<RowWarning, number[]>();
  private readonly leftOut = new Set<string>();

  constructor(
    private readonly words: Wording,
    private readonly matcher: PatternMatcher,
  ) {}

  /** For a fault of the whole file. */
  refusal(code: Fault): Refusal {
    return new Refusal(HttpStatus.BAD_REQUEST, `${this.words[code]} ${this.words.nothingImported}`, {
      members: { code },
    });
  }

  fault(row: number, code: Fault): void {
    if (this.faults.push({ row, code }) === MAX_FAULTS) this.refuseIfFaulty();
  }

  /** The pipeline cannot read a file, so whatever is decoded from it passes its filter here. */
  filter(row: number, decoded: unknown): void {
    if (!this.matcher.forbidsPartOf(decoded)) return;
    throw this.refusalOf(HttpStatus.FORBIDDEN, [{ row, code: 'forbidden' }], 'forbidden_pattern');
  }

  warn(row: number, warning: RowWarning): void {
    const rows = this.warnedRows.get(warning) ?? [];
    if (rows.length <= MAX_NAMED) this.warnedRows.set(warning, [...rows, row]);
  }

  leaveOut(name: string, column: number): void {
    const shown = Array.from(name.replace(/\p{C}+/gu, ' ').trim())
      .slice(0, 40)
      .join('');
    if (this.leftOut.size <= 10 * MAX_NAMED) this.leftOut.add(shown || this.words.column(column + 1));
  }

  refuseIfFaulty(): void {
    const faults = this.faults.toSorted((one, other) => one.row - other.row);
    if (faults[0]) throw this.refusalOf(HttpStatus.BAD_REQUEST, faults, faults[0].code);
  }

  warnings(): string[] {
    const { words, leftOut } = this;
    const listOf = (rows: number[]) =>
      rows.length === 1
        ? words
            .row(rows[0] ?? 0)
            .trim()
            .toLowerCase()
        : words.rows(rows.slice(0, MAX_NAMED).join(', ') + (rows.length > MAX_NAMED ? '…' : ''));
    const warnings = [
      ...(leftOut.size > 0 ? [words.leftOut([...leftOut].join(', '))] : []),
      ...[...this.warnedRows].map(([warning, rows]) => words[warning](listOf(rows))),
    ];
    // Names that pass alone may not pass joined, and the response filter would come after the write.
    this.filter(1, warnings);
    return warnings;
  }

  private refusalOf(status: HttpStatus, faults: Findings['faults'], code: string): Refusal {
    const { words } = this;
    const errors = faults.map((fault) => ({
      ...fault,
      field: `row ${fault.row}`,
      detail: `${words.row(fault.row)}: ${words[fault.code]}`,
    }));
    return new Refusal(status, `${errors[0]?.detail ?? ''} ${words.nothingImported}`, {
      members: { code, errors },
    });
  }
}
