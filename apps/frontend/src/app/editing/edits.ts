import { computed, inject, Injectable } from '@angular/core';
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
    if (base) this.set(base.id, { base, form: toForm(base), ...this.find(base.id), isSaving: false });
  }

  type(id: string, typed: Partial<EditForm>): void {
    const edit = this.find(id);
    if (edit) this.set(id, { ...edit, form: { ...edit.form, ...typed } });
  }

  cancel(id: string): void {
    this.set(id, undefined);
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

    this.set(id, { ...edit, isSaving: true, failure: undefined });
    const failure = await (current
      ? // After a conflict the user has seen the other version, and means to replace it.
        this.actions.edit(edit.failure === 'conflict' ? current : edit.base, changes)
      : this.actions.add({ ...fieldsOf(edit.base), ...changes }, crypto.randomUUID()));
    const latest = this.find(id);
    if (failure) this.set(id, latest && { ...latest, isSaving: false, failure });
    // The user may have opened it again in the meantime.
    else
      this.set(
        id,
        latest?.isSaving === false ? { ...latest, base: this.current(id) ?? latest.base } : undefined,
      );
  }

  private find(id: string): Edit | undefined {
    return this.drafts.typed().edits.find(({ base }) => base.id === id);
  }

  private set(id: string, edit: Edit | undefined): void {
    const others = this.drafts.typed().edits.filter(({ base }) => base.id !== id);
    this.drafts.update({ edits: edit ? [...others, edit] : others });
  }
}
