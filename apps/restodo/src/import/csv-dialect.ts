import type { Options } from 'csv-parse';

export const CHUNK_BYTES = 64 * 1024;

export const LENIENT: Options = {
  record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  // These two bound what one row can cost.
  ignore_last_delimiters: 256,
  max_record_size: 2 ** 19,
};

export const isBlank = (cells: string[]) => cells.every((cell) => cell.trim() === '');
