import type { Todo, TodoFields } from './todo';

/** Something that happens to the list. It is plain data, so that other tabs can be told. */
export type Change =
  | { kind: 'put'; todo: Todo }
  | { kind: 'patch'; ids: string[]; fields: Partial<TodoFields> }
  | { kind: 'remove'; ids: string[] }
  /** Each in turn comes back after the todo that it followed, or first. */
  | { kind: 'restore'; places: { todo: Todo; after: string | undefined }[] }
  | { kind: 'move'; id: string; side: 'before' | 'after'; anchor: string };

/** Applying a change twice does no harm, since a fresh list may have it already. */
export function applyChange(todos: readonly Todo[], change: Change): readonly Todo[] {
  switch (change.kind) {
    case 'put':
      return put(todos, change.todo);
    case 'patch': {
      const ids = new Set(change.ids);
      return todos.map((todo) => (ids.has(todo.id) ? { ...todo, ...change.fields } : todo));
    }
    case 'remove': {
      const ids = new Set(change.ids);
      return todos.filter(({ id }) => !ids.has(id));
    }
    case 'restore':
      return restore(todos, change);
    case 'move':
      return move(todos, change);
  }
}

function put(todos: readonly Todo[], todo: Todo): readonly Todo[] {
  const index = todos.findIndex(({ id }) => id === todo.id);
  const known = todos[index];
  if (!known) return [...todos, todo];
  return known.version > todo.version ? todos : todos.with(index, todo);
}

function restore(todos: readonly Todo[], { places }: Extract<Change, { kind: 'restore' }>): readonly Todo[] {
  const present = new Set(todos.map(({ id }) => id));
  const following = new Map(
    places.filter(({ todo }) => !present.has(todo.id)).map(({ after, todo }) => [after, todo]),
  );
  const restored: Todo[] = [];
  const addThoseAfter = (id: string | undefined) => {
    for (let next = following.get(id); next; next = following.get(id)) {
      following.delete(id);
      restored.push(next);
      id = next.id;
    }
  };
  addThoseAfter(undefined);
  for (const todo of todos) {
    restored.push(todo);
    addThoseAfter(todo.id);
  }
  return [...restored, ...following.values()];
}

function move(
  todos: readonly Todo[],
  { id, side, anchor }: Extract<Change, { kind: 'move' }>,
): readonly Todo[] {
  const moved = todos.find((todo) => todo.id === id);
  const others = todos.filter((todo) => todo !== moved);
  const index = others.findIndex((todo) => todo.id === anchor);
  return moved && index >= 0 ? others.toSpliced(side === 'after' ? index + 1 : index, 0, moved) : todos;
}
