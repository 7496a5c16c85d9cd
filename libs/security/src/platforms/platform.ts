import type { IncomingMessage, ServerResponse } from 'node:http';

/** Runs before routing. It gives true once it has answered the request itself. */
export type EarlyStep = (request: IncomingMessage, response: ServerResponse) => boolean | Promise<boolean>;

/** What the pipeline needs from the HTTP server and cannot get through Nest. */
export interface Platform {
  /** Stops the platform from parsing bodies, which it would do before the guards run. */
  leaveBodiesUnread(): void;
  runFirst(step: EarlyStep): void;
  methodsAt(url: string): string[];
}

export const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const;
