import { destination, type DestinationStream } from 'pino';

const GATHER_MS = 10;

/** Standard output, written in pieces. Each write wakes another thread, which costs more than making a line. */
class LogOutput implements DestinationStream {
  private readonly stream = destination({ sync: false });
  private gathered = '';

  constructor() {
    // This must come before pino's own listener, which writes out what the stream holds.
    process.prependListener('exit', this.handOver);
  }

  write(line: string): void {
    if (this.gathered === '') setTimeout(this.handOver, GATHER_MS);
    this.gathered += line;
  }

  private readonly handOver = (): void => {
    if (this.gathered !== '') this.stream.write(this.gathered);
    this.gathered = '';
  };
}

let shared: LogOutput | undefined;

export function standardOutput(): DestinationStream {
  return (shared ??= new LogOutput());
}
