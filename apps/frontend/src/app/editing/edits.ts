import { computed, inject, Injectable } from '@angular/core';
import type { Failure } from '../todos/failure';
import { fieldsOf, type Todo } from '../todos/todo';
import { TodoActions } from '../todos/todo-actions';
import { TodoStore } from '../todos/todo-store';
import { Drafts, type Edit } from './drafts';
import { changesIn, toForm, type EditForm } from './edit-form';

/** The editors that are open. One closes as it saves, and opens again with its text if that fails. */
@Injectable()
export class Edits {
  private readonly drafts = inject(Drafts);
  private readonly store = inject(TodoStore);
  private readonly actions = inject(TodoActions);

  readonly open = computed(
    () =>
      new Map(
        this.drafts
          .typed()
          .edits.filter(({ isSaving }) => !isSaving)
          .map((edit) => [edit.base.id, edit]),
      ),
  );

  /** Changes only as editors open and close, not at each key. */
  readonly bases = computed(() => [...this.open().values()].map(({ base }) => base), {
    equal: (one, other) => one.length === other.length && one.every((base, index) => base === other[index]),
  });

  async begin(todo: Todo): Promise<void> {
    // A new todo needs its id first.
    if (todo.version === 0) await this.store.inTurn(() => undefined);
    const base = this.current(this.actions.idOf(todo.id));
    if (!base || this.open().has(base.id)) return;
    const edit = { key: crypto.randomUUID(), base, form: toForm(base), isSaving: false };
    this.drafts.update({ edits: [...this.drafts.typed().edits, edit] });
  }

  type(id: string, typed: Partial<EditForm>): void {
    const edit = this.open().get(id);
    if (edit) this.replace(edit, { ...edit, key: crypto.randomUUID(), form: { ...edit.form, ...typed } });
  }

  cancel(id: string): void {
    this.replace(this.open().get(id));
  }

  /** The todo as it is now, unless it has been deleted. */
  current(id: string): Todo | undefined {
    return this.store.todos().find((todo) => todo.id === id);
  }

  async save(id: string): Promise<void> {
    const edit = this.open().get(id);
    if (!edit) return;
    const [changes, current] = [changesIn(edit.form, edit.base), this.current(id)];
    if (changes.content === '' || (current && Object.keys(changes).length === 0)) {
      this.cancel(id);
      if (current && changes.content === '') await this.actions.delete([current]);
      return;
    }

    const saving = { ...edit, isSaving: true, failure: undefined };
    this.replace(edit, saving);
    const failure = await (current
      ? // After a conflict the user has seen the other version, and means to replace it.
        this.actions.edit(edit.failure === 'conflict' ? current : edit.base, changes)
      : this.actions.add({ ...fieldsOf(edit.base), ...changes }, edit.key));
    if (failure) this.reopen(saving, failure);
    else this.replace(saving);
  }

  // An editor that was opened during a save began with the text of that save, so the newer holds both.
  private reopen(failed: Edit, failure: Failure): void {
    const open = this.open().get(failed.base.id);
    const [older = failed, newer = older] = this.drafts
      .typed()
      .edits.filter((edit) => edit === failed || edit === open);
    this.replace(newer, { ...newer, base: older.base, isSaving: false, failure });
    this.replace(older);
  }

  private replace(old: Edit | undefined, ...next: Edit[]): void {
    this.drafts.update({ edits: this.drafts.typed().edits.flatMap((edit) => (edit === old ? next : edit)) });
  }
}
