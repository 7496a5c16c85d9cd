import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import type { ArgumentsHost } from '@nestjs/common';

/** The properties of an Express or Fastify request that the pipeline uses. */
export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** The client's IP address. `X-Forwarded-For` counts only if it comes from a trusted proxy. */
  readonly ip?: string;
  readonly query: unknown;
  readonly params: unknown;
  readonly raw?: IncomingMessage;
  body?: unknown;
  /** The body's bytes, as with Nest's `rawBody` option. Use it to check a webhook's signature. */
  rawBody?: Buffer;
}

/** Returns the request of an execution context, on Express or Fastify. */
export function requestOf(host: ArgumentsHost): HttpRequest {
  return host.getArgByIndex<HttpRequest>(0);
}

/** Returns Node's own response, which Express extends and Fastify wraps. */
export function responseOf(host: ArgumentsHost): ServerResponse {
  const reply = host.getArgByIndex<ServerResponse & { raw?: ServerResponse }>(1);
  return reply.raw ?? reply;
}

export function streamOf(request: HttpRequest): IncomingMessage {
  return request.raw ?? (request as unknown as IncomingMessage);
}

/** A request's target without its query. */
export function pathOf(url: string): string {
  const end = url.indexOf('?');
  return end < 0 ? url : url.slice(0, end);
}

export function isSafeMethod({ method }: HttpRequest): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

/** Whether the value is an object, and neither null nor an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
