import { Readable } from 'node:stream';
import { Refusal } from '@goasp/security';
import { parse, type Options } from 'csv-parse';
import { parse as parseNow } from 'csv-parse/sync';
import { MAX_TODOS } from '../limits.js';
import { findColumns, plainWords } from './columns.js';
import { Findings } from './findings.js';

const SEPARATORS = [',', ';', '\t', '|'];
const HEADER_WITHIN_ROWS = 50;
/** Blank rows and Todoist's notes come on top of the todos. */
const MAX_ROWS = 4 * MAX_TODOS;
const CHUNK_BYTES = 64 * 1024;

const LENIENT: Options = {
  record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  // These two bound what one row can cost.
  ignore_last_delimiters: 256,
  max_record_size: 2 ** 19,
};

export interface CsvRow {
  row: number;
  cells: string[];
}

export interface CsvTable {
  header: string[];
  /** Those below the header that are not blank. */
  rows: AsyncIterable<CsvRow>;
}

const isBlank = (cells: string[]) => cells.every((cell) => cell.trim() === '');

export function readCsvTable(text: string, findings: Findings): CsvTable {
  // Excel's own hint, and the end-of-file mark of DOS.
  const [hint = '', hinted] = /^"?sep=(.)"?[\r\n]/i.exec(text) ?? [];
  const bytes = Buffer.from((hint ? text.slice(hint.length - 1) : text).replace(/\cZ$/, ''));
  const [best] = (hinted ? [hinted] : SEPARATORS)
    .flatMap((separator) => headersUnder(separator, bytes))
    .sort((one, other) => other.score - one.score);
  if (!best) throw findings.refusal('noHeader');

  const { header, row: headerRow } = best;
  // With one column nothing needs parting, and its commas are seldom quoted.
  const delimiter = header.length === 1 ? '\uffff' : best.separator;
  // A name that RESTodo knows is its own word, as `strict` would not think of "description".
  findings.filter(
    headerRow,
    header.filter((name) => findColumns([name]).size === 0),
  );

  async function* rows(): AsyncGenerator<CsvRow> {
    for await (const { row, cells } of allRows(bytes, delimiter, findings)) {
      if (row === headerRow || isBlank(cells)) continue;
      // Files that were joined repeat their header.
      if (row > headerRow && header.length > 1 && header.every((name, index) => cells[index] === name))
        continue;
      findings.filter(row, cells);
      if (row < headerRow) {
        if (!isBlank(cells.slice(1))) findings.warn(row, 'aboveHeader');
      } else if (!isBlank(cells.slice(header.length))) findings.fault(row, 'extraCells');
      else yield { row, cells };
    }
  }
  return { header, rows: rows() };
}

/** The rows near the top that could be the header. The more fields one names, the likelier it is. */
function headersUnder(separator: string, bytes: Buffer) {
  const top: string[][] = [];
  try {
    parseNow(bytes.subarray(0, CHUNK_BYTES), {
      ...LENIENT,
      delimiter: separator,
      to: HEADER_WITHIN_ROWS,
      on_record: (cells: string[]) => (top.push(cells), null),
    });
  } catch {
    // Under a wrong separator, or cut short, the rest may not parse.
  }
  return top.slice(0, HEADER_WITHIN_ROWS).flatMap((header, index) => {
    const columns = findColumns(header);
    const content = header[columns.get('content') ?? -1];
    if (content === undefined) return [];
    // Of two rows that name as many, one may be a title such as "To do", which has no neighbours.
    const score =
      4 * columns.size +
      (isBlank(header.slice(1)) ? 0 : 2) +
      (/^(content|task|title|tache)$/.test(plainWords(content)) ? 1 : 0);
    return { separator, header, row: index + 1, score };
  });
}

async function* allRows(bytes: Buffer, delimiter: string, findings: Findings): AsyncGenerator<CsvRow> {
  const parser = Readable.from(chunksOf(bytes)).pipe(parse({ ...LENIENT, delimiter }));
  let row = 0;
  try {
    for await (const cells of parser as AsyncIterable<string[]>) {
      if (++row > MAX_ROWS) throw findings.refusal('tooManyRows');
      yield { row, cells };
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    findings.fault(parser.info.records + 1, 'unclosedQuote');
  }
}

// Other requests get their turn between chunks.
async function* chunksOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield bytes.subarray(start, start + CHUNK_BYTES);
    await new Promise(setImmediate);
  }
}
