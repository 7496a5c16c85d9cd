import { report } from './load.js';
import { stopAll } from './processes.js';
import { newSettings, startGoasp, startRestodo } from './servers.js';
import { TodoClient } from './todo-client.js';

export async function measureImport(): Promise<void> {
  const rows: Record<string, Record<string, number>> = {};
  for (const count of [25_000, 50_000, 100_000]) {
    const settings = await newSettings();
    const [goasp, restodo] = [await startGoasp(settings), await startRestodo(settings)];
    const client = await TodoClient.signIn(goasp.url, restodo.url);
    const readings = [restodo.residentMb()];
    const watch = setInterval(() => readings.push(restodo.residentMb()), 100);
    const startedAt = performance.now();
    await client.import(count).finally(() => {
      clearInterval(watch);
    });
    rows[`${count} rows`] = {
      seconds: (performance.now() - startedAt) / 1000,
      'added MB': Math.max(...readings) - Math.min(...readings),
    };
    await stopAll();
  }
  report('A CSV import into a new RESTodo', rows);
}
