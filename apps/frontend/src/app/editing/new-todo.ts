import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { words } from '../language/language';
import { View } from '../list/view';
import { BLANK_TODO, differences, MAX_CONTENT_LENGTH } from '../todos/todo';
import { TodoActions } from '../todos/todo-actions';
import { Drafts, type Addition } from './drafts';

@Component({
  selector: 'app-new-todo',
  templateUrl: './new-todo.html',
  styleUrl: './new-todo.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NewTodo {
  private readonly actions = inject(TodoActions);
  private readonly view = inject(View);

  protected readonly drafts = inject(Drafts);
  protected readonly words = words;
  protected readonly maxLength = MAX_CONTENT_LENGTH;
  protected readonly waiting = computed(() =>
    this.drafts.typed().additions.filter(({ hasFailed }) => hasFailed),
  );

  constructor() {
    // The page was left while these were on their way. Their keys make it safe to send them again.
    for (const addition of this.drafts.typed().additions) if (!addition.hasFailed) void this.send(addition);
  }

  protected async add(event: Event, input: HTMLInputElement): Promise<void> {
    event.preventDefault();
    const { text, returned, additions } = this.drafts.typed();
    const fields = { ...BLANK_TODO, ...this.view.fieldsForNewTodo(), content: text.trim() };
    const isRetry = returned && Object.keys(differences(returned.fields, fields)).length === 0;
    const addition = { key: isRetry ? returned.key : crypto.randomUUID(), fields, hasFailed: false };
    // Angular may not have drawn the typed text yet, and would then see no change to draw.
    input.value = '';
    this.drafts.update({
      text: '',
      returned: undefined,
      additions: fields.content ? [...additions, addition] : additions,
    });
    this.giveBack();
    if (fields.content) await this.send(addition);
  }

  private async send(addition: Addition): Promise<void> {
    const failure = await this.actions.add(addition.fields, addition.key);
    const others = this.drafts.typed().additions.filter(({ key }) => key !== addition.key);
    this.drafts.update({ additions: failure ? [...others, { ...addition, hasFailed: true }] : others });
    this.giveBack();
  }

  protected giveBack(): void {
    const [returned] = this.waiting();
    const { text, additions } = this.drafts.typed();
    if (!returned || text) return;
    this.drafts.update({
      text: returned.fields.content,
      returned,
      additions: additions.filter((other) => other !== returned),
    });
  }
}
