import { spawnSync } from 'node:child_process';
import { prepare } from './prepare.js';
import { main, ROOT } from './steps.js';

await main(prepare);
const jest = [
  '--experimental-vm-modules',
  '--disable-warning=ExperimentalWarning',
  // The tests make much short-lived garbage, and V8's default of 16 MB has it collected too often.
  '--max-semi-space-size=64',
  // Little of a test's code runs often enough to repay V8 for optimising it. Later versions lack this option.
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=1300000'] : []),
  'node_modules/jest/bin/jest.js',
];
const args = process.argv.slice(2);
/** @param {string} kind The path of a suite of that kind selects the kind too. */
const asksFor = (kind) => (args.some((arg) => arg === `--${kind}` || arg.includes(`.${kind}`)) ? '1' : '');
const forJest = args.filter((arg) => arg !== '--deployment' && arg !== '--slow');
const { status } = spawnSync(process.execPath, [...jest, ...forJest], {
  cwd: ROOT,
  env: { ...process.env, TEST_DEPLOYMENT: asksFor('deployment'), TEST_SLOW: asksFor('slow') },
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
