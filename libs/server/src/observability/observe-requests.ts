import type { ListenAddress } from '@goasp/runtime';
import { requestIdOf } from '@goasp/security';
import { Logger } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { serveMetrics } from './metrics.js';

/**
 * Logs and counts each request by its route's pattern. An address is never logged: it can hold a code. A 200 is
 * logged only at the debug level for a health check, and for a route with `@RouteConfig({ isPolled: true })`.
 */
export async function observeRequests(
  fastify: FastifyInstance,
  metricsAddress?: ListenAddress,
): Promise<void> {
  const logger = new Logger('Request');
  const metrics = metricsAddress && (await serveMetrics(metricsAddress));

  fastify.addHook('onResponse', (request, reply, next) => {
    const { method, routeOptions } = request;
    const { statusCode: status, elapsedTime } = reply;
    const route = routeOptions.url ?? 'none';
    metrics?.observe({ method, route, status }, elapsedTime / 1000);
    const entry = {
      requestId: requestIdOf(request),
      method,
      route,
      status,
      ms: Math.round(elapsedTime),
      address: request.ip,
    };
    const isPolled = route.startsWith('/health/') || 'isPolled' in routeOptions.config;
    if (isPolled && status === 200) logger.debug(entry);
    else logger.log(entry);
    next();
  });
  fastify.addHook('onClose', (_instance, next) => {
    metrics?.close();
    next();
  });
}
