import { availableParallelism, cpus } from 'node:os';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { measureFootprint, soak } from './footprint.js';
import { measureGuardCost } from './guard-cost.js';
import { measureImport } from './import-growth.js';
import { options } from './options.js';
import { stopAll } from './processes.js';
import { measureScale } from './scale.js';
import { measureIntrospection, measureSignIn, measureTokens } from './speed.js';

const PARTS = {
  introspection: measureIntrospection,
  token: measureTokens,
  'sign-in': measureSignIn,
  restodo: measureGuardCost,
  footprint: measureFootprint,
  import: measureImport,
  scale: measureScale,
  soak,
};
type Part = keyof typeof PARTS;
const NAMES = Object.keys(PARTS) as Part[];

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

const command = new Command('npm run bench --')
  .addArgument(new Argument('[parts...]', 'by default, all but scale and soak').choices([...NAMES, 'all']))
  .option('--rounds <count>', 'rounds for each contestant, after one to warm up', count, options.rounds)
  .option('--seconds <count>', 'the length of a round', count, options.seconds)
  .option('--profile', 'write a CPU profile of each server to .cache/profiles')
  .parse();
Object.assign(options, command.opts());
const usual = NAMES.filter((name) => name !== 'scale' && name !== 'soak');
const parts = command.args.includes('all')
  ? NAMES
  : command.args.length > 0
    ? (command.args as Part[])
    : usual;

console.log(`Node.js ${process.version}, ${availableParallelism()} cores (${cpus()[0]?.model ?? 'unknown'})`);
process.once('SIGINT', () => void stopAll().then(() => process.exit(130)));
for (const part of parts) await PARTS[part]().finally(stopAll);
