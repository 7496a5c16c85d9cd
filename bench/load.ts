import autocannon from 'autocannon';
import { options } from './options.js';

export const CONNECTIONS = 32;

/** What each connection sends, in a loop. */
export interface Load {
  url: string;
  requests: autocannon.Request[];
  /** Whether a reply's body is right. */
  accepts: (body: string) => boolean;
  /** How many requests make one piece of work. */
  steps?: number;
}

/** Called before each round, so that a load can begin with fresh tokens. */
export type Contestant = () => Load | Promise<Load>;

export interface Figures {
  perSecond: number;
  medianMs: number;
  p99Ms: number;
}

export function percentile(values: readonly number[], share = 0.5): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * share)] ?? NaN;
}

export async function runRound(load: Load, seconds = options.seconds): Promise<Figures> {
  const { url, requests, accepts, steps = 1 } = load;
  const times: number[] = [];
  let wrongReply: string | undefined;
  let [first, last, connection] = [0, 0, 0];
  const { errors } = await autocannon({
    url,
    requests,
    connections: CONNECTIONS,
    duration: seconds,
    setupClient: (client) => {
      // Each starts at a place of its own, or all would ask the same thing at the same time.
      const start = steps > 1 ? 0 : Math.floor((connection++ * requests.length) / CONNECTIONS);
      if (start > 0) client.setRequests([...requests.slice(start), ...requests.slice(0, start)]);
      client.on('response', (status, _bytes, ms) => {
        last = performance.now();
        first ||= last - ms;
        times.push(ms);
        if (status >= 400) wrongReply ??= `status ${status}`;
      });
    },
    verifyBody: (body) => {
      if (!accepts(String(body))) wrongReply ??= String(body);
      return true;
    },
  });
  if (wrongReply !== undefined) throw new Error(`${url} gave a wrong reply: ${wrongReply}`);
  if (errors > 0 || times.length === 0) throw new Error(`${url} left requests unanswered.`);
  return {
    perSecond: times.length / steps / ((last - first) / 1000),
    medianMs: percentile(times),
    p99Ms: percentile(times, 0.99),
  };
}

/** Loads the contestants in turn, and prints medians. A ratio is to the first contestant, in the same round. */
export async function compare(
  title: string,
  contestants: Record<string, Contestant>,
  ratioOf: 'rate' | 'time' = 'rate',
): Promise<void> {
  const entries = Object.entries(contestants).map(([name, prepare]) => ({
    name,
    prepare,
    rounds: [] as Figures[],
  }));
  for (let round = 0; round <= options.rounds; round++) {
    // Back and forth, so that a machine which drifts favours nobody.
    for (const { prepare, rounds } of round % 2 ? entries : entries.toReversed()) {
      const figures = await runRound(await prepare());
      if (round > 0) rounds.push(figures);
    }
  }

  const median = (rounds: Figures[], figure: keyof Figures) => percentile(rounds.map((each) => each[figure]));
  const baseRate = (round: number) => entries[0]?.rounds[round]?.perSecond ?? NaN;
  const rows = entries.map(({ name, rounds }) => {
    const rates = rounds.map(({ perSecond }) => perSecond);
    const rateRatio = percentile(rates.map((rate, round) => rate / baseRate(round)));
    const row = {
      'a second': percentile(rates),
      slowest: Math.min(...rates),
      fastest: Math.max(...rates),
      'median ms': median(rounds, 'medianMs'),
      'p99 ms': median(rounds, 'p99Ms'),
      [`${ratioOf} ratio`]: ratioOf === 'rate' ? rateRatio : 1 / rateRatio,
    };
    return [name, row] as const;
  });
  report(title, Object.fromEntries(rows));
}

export function report(title: string, rows: Record<string, Record<string, number>>): void {
  const rounded = (row: Record<string, number>) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Number(value.toPrecision(3))]));
  console.log(`\n${title}`);
  console.table(Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, rounded(row)])));
}
