import { compare } from './load.js';
import { newSettings, startGoasp, startRestodo } from './servers.js';
import { PAGE_SIZE, TodoClient } from './todo-client.js';

export async function measureGuardCost(): Promise<void> {
  const settings = await newSettings();
  const goasp = await startGoasp(settings);
  const restodo = await startRestodo(
    settings,
    new URL('contestants/restodo-with-open-route.js', import.meta.url),
  );
  const client = await TodoClient.signIn(goasp.url, restodo.url);
  await client.import(1000);
  await compare(`RESTodo, a page of ${PAGE_SIZE} todos`, {
    unguarded: () => client.page('/open/todos'),
    'with introspection': () => client.page('/api/todos'),
  });
}
