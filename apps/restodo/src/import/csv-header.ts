import { parse } from 'csv-parse/sync';
import { findColumns, plainWords } from './columns.js';
import { CHUNK_BYTES, isBlank, LENIENT } from './csv-dialect.js';

const WITHIN_ROWS = 50;

interface Candidate {
  separator: string;
  header: string[];
  row: number;
  /** The row before it that is not blank. */
  rowBefore: number;
  fieldCount: number;
  /** Its content column has a name that is seldom a title, as "To do" often is. */
  isUsual: boolean;
  likelihood: number;
}

/** The first row that names a content column, unless that is a title and the header follows. */
export function findHeader(bytes: Buffer, separators: readonly string[]): Candidate | undefined {
  const [first, ...others] = separators
    .flatMap((separator) => candidatesUnder(separator, bytes))
    .sort(
      (one, other) =>
        one.row - other.row || other.fieldCount - one.fieldCount || other.likelihood - one.likelihood,
    );
  if (!first) return undefined;
  const replaces = ({ likelihood, fieldCount, rowBefore }: Candidate) =>
    likelihood > first.likelihood && (fieldCount > 1 || (rowBefore === first.row && !first.isUsual));
  return others.find(replaces) ?? first;
}

function candidatesUnder(separator: string, bytes: Buffer): Candidate[] {
  const top = topRows(separator, bytes);
  return top.flatMap((header, index) => {
    const columns = findColumns(header);
    const content = header[columns.get('content') ?? -1];
    if (content === undefined) return [];
    const isUsual = /^(content|task|title|tache)$/.test(plainWords(content));
    const likelihood = columns.size > 1 ? 3 : (isUsual ? 2 : 0) + (isBlank(header.slice(1)) ? 0 : 1);
    const rowBefore = top.slice(0, index).findLastIndex((cells) => !isBlank(cells)) + 1;
    return { separator, header, row: index + 1, rowBefore, fieldCount: columns.size, isUsual, likelihood };
  });
}

function topRows(separator: string, bytes: Buffer): string[][] {
  const top: string[][] = [];
  try {
    parse(bytes.subarray(0, CHUNK_BYTES), {
      ...LENIENT,
      delimiter: separator,
      to: WITHIN_ROWS,
      on_record: (cells: string[]) => (top.push(cells), null),
    });
  } catch {
    // Under a wrong separator, or cut short, the rest may not parse.
  }
  return top.slice(0, WITHIN_ROWS);
}
