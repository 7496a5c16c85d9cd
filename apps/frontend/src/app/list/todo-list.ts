import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  EnvironmentInjector,
  inject,
  signal,
} from '@angular/core';
import { Edits } from '../editing/edits';
import { TodoEditor } from '../editing/todo-editor';
import { Icon } from '../icon';
import { words } from '../language/language';
import type { Todo } from '../todos/todo';
import { TodoActions } from '../todos/todo-actions';
import { Drag } from './drag';
import { ListWindow } from './list-window';
import { TodoText } from './todo-text';
import { View } from './view';

type Part = 'handle' | 'tick' | 'edit' | 'delete' | 'text' | 'up' | 'down';

@Component({
  selector: 'app-todo-list',
  imports: [Icon, TodoEditor, TodoText],
  templateUrl: './todo-list.html',
  styleUrl: './todo-list.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TodoList {
  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  // Not the component's own, which goes with the last todo, before the focus has moved.
  private readonly injector = inject(EnvironmentInjector);

  protected readonly words = words;
  protected readonly actions = inject(TodoActions);
  protected readonly edits = inject(Edits);
  protected readonly todos = inject(View).shown;
  protected readonly announcement = signal('');
  protected readonly drag = new Drag(this.element);

  private readonly keys = computed(() => this.todos().map(this.actions.keyOf));
  protected readonly range = new ListWindow(this.element, this.keys).range;
  protected readonly rows = computed(() => this.todos().slice(this.range().start, this.range().end));

  protected async tick(todo: Todo, box: HTMLInputElement): Promise<void> {
    if (box.matches(':focus-visible')) this.keepFocus(todo, 'tick');
    await this.actions.setDone(todo, box.checked);
  }

  protected async edit(todo: Todo): Promise<void> {
    await this.edits.begin(todo);
    this.keepFocus(todo, 'text');
  }

  protected async delete(todo: Todo, { detail: clicks }: MouseEvent): Promise<void> {
    // After a tap, moving the focus to a text field would open the phone's keyboard.
    if (clicks === 0) this.keepFocus(todo, 'delete');
    await this.actions.delete([todo]);
  }

  protected async nudge(todo: Todo, step: -1 | 1, part: Part, event?: Event): Promise<void> {
    event?.preventDefault();
    const todos = this.todos();
    const index = this.keys().indexOf(this.actions.keyOf(todo)) + step;
    const anchor = todos[index];
    if (!anchor) return;
    this.keepFocus(todo, part);
    this.announcement.set(words().moved(index + 1, todos.length));
    await this.actions.move(todo, step < 0 ? 'before' : 'after', anchor);
  }

  protected async startDrag(todo: Todo, event: PointerEvent): Promise<void> {
    if (event.button !== 0 || this.drag.state()) return;
    const key = this.actions.keyOf(todo);
    const drop = await this.drag.follow(event, key);
    const index = this.keys().indexOf(drop?.key ?? '');
    const anchor = this.todos()[index];
    if (!drop || !anchor || this.keys()[index + (drop.side === 'before' ? -1 : 1)] === key) return;
    await this.actions.move(todo, drop.side, anchor);
  }

  /** Once the list is drawn again: on this todo, or else on what took its place, or else on the field for a new one. */
  protected keepFocus(todo: Todo, part: Part): void {
    const key = this.actions.keyOf(todo);
    const index = this.keys().indexOf(key);
    const focus = () => {
      const keys = this.keys();
      const heir = keys.includes(key) ? key : (keys[index] ?? keys.at(-1) ?? '');
      const target = this.element.querySelector<HTMLElement>(`[data-key="${heir}"] [data-part=${part}]`);
      (target ?? document.getElementById('new-todo'))?.focus();
    };
    afterNextRender(focus, { injector: this.injector });
  }
}
