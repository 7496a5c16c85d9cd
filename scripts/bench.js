import { spawnSync } from 'node:child_process';
import { buildServers, installAnd, NEST, serverSources } from './prepare.js';
import { filesIn, main, ROOT, runIfStale, runQuietly } from './steps.js';

await main(async () => {
  await installAnd(buildServers);
  await runIfStale({
    stamp: '.cache/bench/.stamp',
    inputs: [...filesIn(['bench', 'test']), ...serverSources()],
    message: 'Building the benchmark…',
    run: () => runQuietly(process.execPath, [NEST, 'build', '--path', 'bench/tsconfig.json']),
  });
});
const { status } = spawnSync(process.execPath, ['.cache/bench/bench/main.js', ...process.argv.slice(2)], {
  cwd: ROOT,
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
