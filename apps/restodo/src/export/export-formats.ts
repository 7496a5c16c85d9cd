import { stringify } from 'csv-stringify/sync';
import { Todo } from '../todos/todo.js';
import { keepAsText } from './spreadsheet-text.js';

export const EXPORTED_FIELDS = [
  'content',
  'done',
  'due',
  'priority',
  'tags',
  'notes',
  'createdAt',
  'updatedAt',
  'id',
] as const;

interface ExportFormat {
  mediaType: string;
  start: string;
  write(todos: Todo[], isFirstPage: boolean): string;
  end: string;
}

function toCell(value: Todo[keyof Todo]): string {
  return keepAsText(Array.isArray(value) ? value.join(', ') : String(value ?? ''));
}

export const EXPORT_FORMATS = {
  json: {
    mediaType: 'application/json',
    start: '[',
    write: (todos, isFirstPage) =>
      todos
        .map(
          (todo, index) =>
            `${isFirstPage && index === 0 ? '' : ','}\n${JSON.stringify(todo, [...EXPORTED_FIELDS])}`,
        )
        .join(''),
    end: '\n]\n',
  },
  csv: {
    mediaType: 'text/csv',
    // Excel reads UTF-8 only after a byte-order mark.
    start: `\ufeff${EXPORTED_FIELDS.join()}\r\n`,
    write: (todos) =>
      stringify(
        todos.map((todo) => EXPORTED_FIELDS.map((field) => toCell(todo[field]))),
        { quoted: true, record_delimiter: 'windows' },
      ),
    end: '',
  },
} satisfies Record<string, ExportFormat>;
