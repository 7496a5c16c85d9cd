import { spawnSync } from 'node:child_process';
import { Logger } from '@nestjs/common';
import { JsonLogger } from '../src/index.js';

it('a module’s entry is one JSON line, with an error’s stack but not its other properties', () => {
  const lines = [];
  Logger.overrideLogger(new JsonLogger('test', 'info', { write: (line) => lines.push(line) }));
  const logger = new Logger('Acme');
  logger.debug('Too detailed');
  logger.error('Lookup\nfailed', Object.assign(new Error('timed out'), { password: 'hunter2' }));
  logger.fatal({ message: 'Giving up', attempts: 3 });

  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    {
      level: 'error',
      app: 'test',
      source: 'Acme',
      message: 'Lookup\nfailed',
      details: [expect.stringContaining('timed out')],
    },
    { level: 'fatal', message: 'Giving up', attempts: 3 },
  ]);
  expect(lines.join()).not.toContain('hunter2');
});

it.each([
  ['has nothing left to do', ''],
  ['exits at once', 'process.exit(0);'],
  ['crashes', 'throw new Error("crash");'],
])('writes every line once, in order, when the process %s', (_how, ending) => {
  const program = `
    import { JsonLogger } from './dist/libs/server/src/observability/json-logger.js';
    const logger = new JsonLogger('test', 'info');
    logger.log({ number: 0 }, 'Test');
    await new Promise((resolve) => setTimeout(resolve, 50));
    for (let number = 1; number < 100; number++) logger.log({ number }, 'Test');
    ${ending}`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    encoding: 'utf8',
  });
  const lines = stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).number)).toEqual([...Array(100).keys()]);
});
