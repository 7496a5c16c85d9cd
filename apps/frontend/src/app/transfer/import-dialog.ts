import {
  ChangeDetectionStrategy,
  Component,
  inject,
  signal,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { words } from '../language/language';
import { describeDue } from '../todos/due';
import { failureOf, problemOf } from '../todos/failure';
import { TodoStore } from '../todos/todo-store';
import { Transfers, type ImportReport, type Upload } from './transfers';

const FAULTS_SHOWN = 5;

interface State {
  step: 'choosing' | 'checking' | 'previewing' | 'importing' | 'imported';
  upload?: Upload;
  report?: ImportReport;
  faults?: string[];
  asksDateOrder?: boolean;
}

@Component({
  selector: 'app-import-dialog',
  templateUrl: './import-dialog.html',
  styleUrl: './import-dialog.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ImportDialog {
  private readonly transfers = inject(Transfers);
  private readonly store = inject(TodoStore);
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');

  protected readonly words = words;
  protected readonly state = signal<State>({ step: 'choosing' });
  /** Of the file. Once it is all sent the server is at work, for a time that nobody knows. */
  protected readonly shareSent = signal(0);
  protected readonly describeDue = (due: string | null) => due && describeDue(due, new Date());

  open(): void {
    if (this.state().step !== 'importing') this.state.set({ step: 'choosing' });
    this.dialog().nativeElement.showModal();
  }

  protected async choose(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    // Or choosing the same file again, once it is mended, would be no change.
    input.value = '';
    if (file) await this.check({ file, key: crypto.randomUUID() });
  }

  protected async check(upload: Upload): Promise<void> {
    const asksDateOrder = upload.dateOrder !== undefined;
    this.state.set({ step: 'checking', upload, asksDateOrder });
    const outcome = await this.send(upload, true).then(
      (report): Partial<State> => ({ step: 'previewing', report }),
      (error: unknown) =>
        problemOf(error).code === 'dateOrder' ? { asksDateOrder: true } : { faults: faultsIn(error) },
    );
    // Another file may have been chosen since.
    if (this.state().upload === upload)
      this.state.set({ step: 'choosing', upload, asksDateOrder, ...outcome });
  }

  protected async import(upload: Upload): Promise<void> {
    const previewed = { ...this.state(), faults: undefined };
    this.state.set({ ...previewed, step: 'importing' });
    try {
      const report = await this.send(upload, false);
      void this.store.refreshAllTabs();
      this.state.set({ step: 'imported', report });
    } catch (error) {
      this.state.set({ ...previewed, faults: faultsIn(error) });
    }
    // The user may have closed it, and must still hear how it went.
    const { nativeElement: dialog } = this.dialog();
    if (!dialog.open && dialog.isConnected) dialog.showModal();
  }

  private send(upload: Upload, isDryRun: boolean): Promise<ImportReport> {
    this.shareSent.set(0);
    return this.transfers.upload(upload, isDryRun, (share) => {
      this.shareSent.set(share);
    });
  }
}

// RESTodo words a file's faults itself, in the language that it was asked for.
function faultsIn(error: unknown): string[] {
  const { status, code, detail, errors = [] } = problemOf(error);
  if (errors[0]?.row) return errors.slice(0, FAULTS_SHOWN).map((fault) => fault.detail);
  return [status === 400 && code && detail ? detail : words().failures[failureOf(error)]];
}
