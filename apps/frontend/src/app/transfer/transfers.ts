import { inject, Injectable } from '@angular/core';
import { language } from '../language/language';
import { failureOf } from '../todos/failure';
import type { TodoFields } from '../todos/todo';
import { TodoActions } from '../todos/todo-actions';
import { TodoApi } from '../todos/todo-api';

const TIMEOUT_MS = 300_000;

export interface Upload {
  file: File;
  /** Makes it safe to import again after a lost answer. */
  key: string;
  dateOrder?: 'dmy' | 'mdy';
}

export interface ImportReport {
  imported: number;
  warnings: string[];
  preview?: TodoFields[];
}

@Injectable()
export class Transfers {
  private readonly api = inject(TodoApi);
  private readonly actions = inject(TodoActions);

  async upload(
    { file, key, dateOrder }: Upload,
    isDryRun: boolean,
    onProgress: (share: number) => void,
  ): Promise<ImportReport> {
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    const query = new URLSearchParams({
      dryRun: String(isDryRun),
      timeZone,
      ...(dateOrder && { dateOrder }),
    });
    const response = await this.api.send('POST', `/import?${query.toString()}`, {
      // By its name, since Windows calls a CSV file an Excel sheet.
      headers: {
        'content-type': /\.json$/i.test(file.name) ? 'application/json' : 'text/csv',
        'accept-language': language(),
        'idempotency-key': key,
      },
      body: await file.arrayBuffer(),
      timeoutMs: TIMEOUT_MS,
      onProgress,
    });
    return (await response.json()) as ImportReport;
  }

  async download(format: 'csv' | 'json'): Promise<void> {
    try {
      const response = await this.api.send('GET', `/export?format=${format}`, { timeoutMs: TIMEOUT_MS });
      const href = URL.createObjectURL(await response.blob());
      Object.assign(document.createElement('a'), { href, download: `todos.${format}` }).click();
      setTimeout(() => {
        URL.revokeObjectURL(href);
      }, TIMEOUT_MS);
    } catch (error) {
      this.actions.failure.set(failureOf(error));
    }
  }
}
