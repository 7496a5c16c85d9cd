import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { words } from '../language/language';
import { failureOf, problemOf } from '../todos/failure';
import { MAX_CONTENT_LENGTH } from '../todos/todo';
import { TodoActions } from '../todos/todo-actions';
import { TodoApi } from '../todos/todo-api';
import { TodoStore } from '../todos/todo-store';

/** Lets the owner replace or delete todos that a tightened filter no longer lets through. */
@Component({
  selector: 'app-blocked-todos',
  templateUrl: './blocked-todos.html',
  styleUrl: './blocked-todos.css',
  host: { class: 'card' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BlockedTodos {
  private readonly api = inject(TodoApi);
  private readonly actions = inject(TodoActions);

  protected readonly store = inject(TodoStore);
  protected readonly words = words;
  protected readonly maxLength = MAX_CONTENT_LENGTH;

  protected replace(event: Event, id: string, content: string): Promise<void> {
    event.preventDefault();
    return this.mend(
      this.api.change(id, { content }).catch((error: unknown) => {
        // The write was made and its answer is still withheld, so the fault is in the rest.
        if (problemOf(error).ids) return this.api.change(id, { notes: '', tags: [] });
        throw error;
      }),
    );
  }

  protected delete(id: string): Promise<void> {
    return this.mend(this.api.bulk('delete', [id]));
  }

  private async mend(write: Promise<unknown>): Promise<void> {
    this.actions.failure.set(await write.then(() => undefined, failureOf));
    await this.store.refreshAllTabs();
  }
}
