import { destination, type DestinationStream } from 'pino';

/** Standard output, with one write for all the lines of a turn of the event loop. */
export function standardOutput(): DestinationStream {
  const output = destination({ sync: true });
  let waiting = '';
  const flush = () => {
    if (waiting) output.write(waiting);
    waiting = '';
  };
  process.on('exit', flush);
  return {
    write(line) {
      if (!waiting) setImmediate(flush);
      waiting += line;
    },
  };
}
