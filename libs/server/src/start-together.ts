import { setImmediate } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

/** A request takes a turn of the event loop for each read, so this many let those that are under way finish. */
const TURNS = 10;
const MAX_WAIT_MS = 10;

/**
 * Holds new requests for a few turns of the event loop, and then starts them together. They then share their
 * queries, and take each step one after the other while its code is in the processor's cache. The turns of an idle
 * server take microseconds.
 */
export function startRequestsTogether(fastify: FastifyInstance): void {
  let start: Promise<void> | undefined;
  const gather = async () => {
    const latest = performance.now() + MAX_WAIT_MS;
    for (let turn = 0; turn < TURNS && performance.now() < latest; turn++) await setImmediate();
    start = undefined;
  };
  fastify.addHook('onRequest', () => (start ??= gather()));
}
