import { Database } from '@goasp/persistence';
import { explainListenError, stripBasePath } from '@goasp/runtime';
import { problemFor, Refusal, setSecurityHeaders, UNDECODABLE_PATH } from '@goasp/security';
import { HttpStatus, type DynamicModule, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { ApiDocument } from './docs/api-document.js';
import { JsonLogger } from './observability/json-logger.js';
import { observeRequests } from './observability/observe-requests.js';
import { answerOverdueRequests, noteArrivals } from './request-deadline.js';
import type { ServerSettings } from './server-settings.js';
import { startRequestsTogether } from './start-together.js';

const MAX_HEADER_BYTES = 16 * 1024;

export function createAdapter({
  publicUrl,
  requestTimeoutMs,
  trustedProxies,
}: ServerSettings): FastifyAdapter {
  const relativeToApp = stripBasePath(publicUrl);
  const adapter = new FastifyAdapter({
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    requestTimeout: requestTimeoutMs,
    // Node.js looks for slow requests only every 30 seconds by default.
    http: {
      headersTimeout: requestTimeoutMs,
      connectionsCheckingInterval: 500,
      maxHeaderSize: MAX_HEADER_BYTES,
    },
    // A request that arrives on an open connection during a stop is served, not refused.
    return503OnClosing: false,
    // The router's own, shorter limit would answer before the guards do.
    routerOptions: { maxParamLength: MAX_HEADER_BYTES },
    rewriteUrl: ({ url = '/' }) => relativeToApp(url),
    // Fastify's answer to a URL that it cannot decode quotes that URL.
    frameworkErrors: (_error: unknown, _request: unknown, reply: FastifyReply) => {
      const { contentType, text } = problemFor(new Refusal(HttpStatus.BAD_REQUEST, UNDECODABLE_PATH));
      setSecurityHeaders(reply.raw, publicUrl);
      void reply.status(HttpStatus.BAD_REQUEST).type(contentType).send(text);
    },
  });
  noteArrivals(adapter.getInstance());
  return adapter;
}

export async function serve(
  root: Type | DynamicModule,
  settings: ServerSettings,
): Promise<NestFastifyApplication> {
  const app = await NestFactory.create<NestFastifyApplication>(root, createAdapter(settings), {
    abortOnError: false,
    logger: new JsonLogger(settings.name, settings.logLevel),
  });
  await listen(app, settings);
  return app;
}

export async function listen(app: NestFastifyApplication, settings: ServerSettings): Promise<void> {
  const fastify = app.getHttpAdapter().getInstance();
  const { host, port } = settings.listen;
  app.get(ApiDocument).describe(app);
  startRequestsTogether(fastify);
  closeConnectionsOnceAnswered(fastify);
  answerOverdueRequests(fastify, app.get(Database));
  await observeRequests(fastify, settings.metricsListen);
  await app.init();
  await app.listen(port, host).catch(async (error: unknown) => {
    await app.close();
    throw explainListenError(error, settings.listen);
  });
}

// A connection that was busy when the stop began would otherwise be kept alive, and the stop with it.
function closeConnectionsOnceAnswered(fastify: FastifyInstance): void {
  let stopping = false;
  fastify.addHook('preClose', (next) => {
    stopping = true;
    next();
  });
  fastify.addHook('onSend', (_request, reply, _payload, next) => {
    if (stopping) void reply.header('connection', 'close');
    next();
  });
}
