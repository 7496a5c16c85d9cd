import { readFileSync } from 'node:fs';
import { describeOnBothEngines } from '../../../test/engines.js';
import { restoreRelease } from '../../../test/released-format.js';
import { databaseOptions } from '../src/schema.js';
import { useRestodoOn } from './harness.js';

// Written by the release whose last migration has this number.
const release = JSON.parse(readFileSync(new URL('formats/1797724800000.json', import.meta.url), 'utf8'));

describeOnBothEngines('a database of the first release', (newDatabaseUrl) => {
  const restodo = useRestodoOn(newDatabaseUrl, (settings) =>
    restoreRelease(databaseOptions(settings), 1, release.rows),
  );

  it('keeps its todos, their order, its search and its cursors, and takes the new writes', async () => {
    const api = restodo.signIn({ preferred_username: 'Jürgen' });
    const [first, second, third] = release.todos;
    expect(await api.all()).toEqual(
      release.todos.map((todo) => ({ ...todo, notes: '', due: null, priority: null, tags: [], version: 1 })),
    );
    expect(await api.contents('?q=CREME')).toEqual([first.content]);

    await api.add('New');
    await api('POST', `/${third.id}/move`, { before: first.id });
    await api('PATCH', `/${second.id}`, { tags: ['old'] });
    expect(await api.contents()).toEqual([third.content, first.content, second.content, 'New']);
    expect((await api.all('', release.cursorAfterFirst)).map(({ content }) => content)).toEqual([
      second.content,
      third.content,
      'New',
    ]);
  });
});

describeOnBothEngines('text that the first release folded', (newDatabaseUrl) => {
  const todos = [{ ...release.rows.todos[0], content: 'l’œuf', search_text: 'L’ŒUF' }];
  const restodo = useRestodoOn(newDatabaseUrl, (settings) =>
    restoreRelease(databaseOptions(settings), 1, { todos }),
  );

  it.each(['l’œuf', "l'oeuf"])('is found as %s', async (text) => {
    expect(await restodo.signIn({ preferred_username: 'Jürgen' }).contents(`?q=${text}`)).toEqual(['l’œuf']);
  });
});
