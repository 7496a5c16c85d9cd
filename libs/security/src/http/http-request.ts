import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { ArgumentsHost } from '@nestjs/common';

/** The part of a platform's request object that the pipeline relies on. */
export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** The caller's address, as far as the trusted proxies vouch for it. */
  readonly ip?: string;
  readonly query: unknown;
  readonly params: unknown;
  readonly raw?: IncomingMessage;
  body?: unknown;
  /** As Nest's `rawBody` option gives it, for checking a webhook's signature. */
  rawBody?: Buffer;
}

export function requestOf(host: ArgumentsHost): HttpRequest {
  return host.getArgByIndex<HttpRequest>(0);
}

export function isSafeMethod({ method }: HttpRequest): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
