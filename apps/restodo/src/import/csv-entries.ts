import { EXPORTED_FIELDS } from '../export/export-formats.js';
import { undoKeepAsText } from '../export/spreadsheet-text.js';
import { readDone } from './cell-values.js';
import { findColumns, isBookkeeping, type Entry } from './columns.js';
import type { CsvTable } from './csv-table.js';
import { Findings } from './findings.js';

/** A spreadsheet's rows, or RESTodo's own export. */
export async function* readCsvEntries({ header, rows }: CsvTable, findings: Findings): AsyncGenerator<Entry> {
  const columns = findColumns(header);
  const isOwnExport = header.join() === EXPORTED_FIELDS.join();
  const unused = [...header.entries()].filter(
    ([index, name]) => ![...columns.values()].includes(index) && !isBookkeeping(name, columns),
  );
  for (const [index, name] of unused) if (name.trim()) findings.leaveOut(name, index);

  const isRowNumber = (text: string) => unused[0]?.[0] === 0 && /^\d+$/.test(text);

  for await (const { row, cells } of rows) {
    for (const [index, name] of unused)
      if (!name.trim() && cells[index]?.trim()) findings.leaveOut(name, index);
    // RESTodo's own cells are exact, down to their spaces and line ends.
    const cell = (index: number) =>
      undoKeepAsText(isOwnExport ? (cells[index] ?? '') : tidyCell(cells[index]));
    const entry: Entry = {
      row,
      cells: Object.fromEntries([...columns].map(([field, index]) => [field, cell(index)])),
    };
    if (typeof entry.cells.tags === 'string')
      entry.cells.tags = entry.cells.tags.split(isOwnExport ? ',' : /[,;\n]/);
    // A template fills its tick boxes and row numbers down past the last todo.
    const isOnlyUnticked =
      readDone(entry.cells.done) === false &&
      cells.every(
        (text, index) => index === columns.get('done') || (index === 0 && isRowNumber(text)) || !text.trim(),
      );
    if (!isOnlyUnticked) yield entry;
  }
}

export function tidyCell(cell = ''): string {
  return cell.trim().replace(/\r+\n?/g, '\n');
}
