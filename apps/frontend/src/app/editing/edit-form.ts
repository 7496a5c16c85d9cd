import { dayOf, timeOf, toDue } from '../todos/due';
import { differences, type Todo, type TodoFields } from '../todos/todo';

/** The editor's fields, as typed. */
export type EditForm = Record<'content' | 'notes' | 'day' | 'time' | 'priority' | 'tags', string>;

export function toForm({ content, notes, due, priority, tags }: Todo): EditForm {
  return {
    content,
    notes,
    day: due ? dayOf(due) : '',
    time: due ? timeOf(due) : '',
    priority: String(priority ?? ''),
    tags: tags.join(', '),
  };
}

/** Only what the user changed, so that a field they left alone keeps its exact value. */
export function changesIn(form: EditForm, base: Todo): Partial<TodoFields> {
  return differences({ ...base, ...toFields(toForm(base)) }, toFields(form));
}

function toFields({ content, notes, day, time, priority, tags }: EditForm): Omit<TodoFields, 'done'> {
  return {
    content: content.trim(),
    notes,
    due: toDue(day, time),
    priority: Number(priority) || null,
    tags: [...new Set(tags.split(',').map((tag) => tag.trim()))].filter(Boolean),
  };
}
