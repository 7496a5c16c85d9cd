import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { words } from '../language/language';
import { TodoStore } from '../todos/todo-store';
import { FILTERS, KEEPS, View } from './view';

const TAGS_SHOWN = 12;

@Component({
  selector: 'app-view-picker',
  templateUrl: './view-picker.html',
  styleUrl: './view-picker.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ViewPicker {
  private readonly store = inject(TodoStore);

  protected readonly view = inject(View);
  protected readonly words = words;

  protected readonly filters = computed(() => {
    const now = this.view.now();
    const dated = this.store.todos().filter(({ due, done }) => due !== null && !done);
    return FILTERS.map((name) => ({
      name,
      count:
        name === 'today' || name === 'overdue' ? dated.filter((todo) => KEEPS[name](todo, now)).length : 0,
    }));
  });

  private readonly commonTags = computed(() => {
    const counts = new Map<string, number>();
    for (const { tags } of this.store.todos())
      for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
    return [...counts]
      .sort(([, one], [, other]) => other - one)
      .slice(0, TAGS_SHOWN)
      .map(([tag]) => tag);
  });

  protected readonly tags = computed(() =>
    [...new Set([...this.commonTags(), this.view.place().tag])]
      .filter(Boolean)
      .sort((one, other) => one.localeCompare(other)),
  );
}
