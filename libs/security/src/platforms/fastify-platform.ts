import type { AbstractHttpAdapter } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { METHODS, type EarlyStep, type Platform } from './platform.js';

export class FastifyPlatform implements Platform {
  private readonly fastify: FastifyInstance;

  constructor(adapter: AbstractHttpAdapter) {
    this.fastify = adapter.getInstance<FastifyInstance>();
  }

  leaveBodiesUnread(): void {
    for (const method of this.fastify.supportedMethods) {
      this.fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
    }
  }

  runFirst(step: EarlyStep): void {
    this.fastify.addHook('onRequest', (request, reply, next) => {
      const goOn = (isAnswered: boolean) => {
        if (isAnswered) reply.hijack();
        next();
      };
      const outcome = step(request.raw, reply.raw);
      if (typeof outcome === 'boolean') goOn(outcome);
      else outcome.then(goOn, next);
    });
  }

  methodsAt(url: string): string[] {
    return METHODS.filter((method) => {
      const match = this.fastify.findRoute({ method, url }) as { params: object } | null;
      // The router matches `/todos/` to `/todos/:id`, and Nest then refuses the empty parameter.
      return match && Object.entries(match.params).every(([name, value]) => value !== '' || name === '*');
    });
  }
}
