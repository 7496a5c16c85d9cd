import type { IncomingHttpHeaders } from 'node:http';
import { Answer, Refusal, requestOf } from '@goasp/security';
import { applyDecorators, createParamDecorator, HttpStatus, type ExecutionContext } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';

/** A request's `If-Match` and `If-None-Match` (RFC 9110 §13.2.2). */
export class Preconditions {
  constructor(private readonly headers: IncomingHttpHeaders) {}

  /** For a write. Call it while nothing else can change the todo. */
  require(etag: string): void {
    if (this.wantsAnother(etag) || this.alreadyHas(etag)) throw failure(etag);
  }

  /** For a read. */
  answer<Body>(body: Body, etag: string): Answer<Body | undefined> {
    if (this.wantsAnother(etag)) throw failure(etag);
    const headers = { etag };
    return this.alreadyHas(etag)
      ? new Answer(undefined, { status: HttpStatus.NOT_MODIFIED, headers })
      : new Answer(body, { headers });
  }

  private wantsAnother(etag: string): boolean {
    const wanted = this.headers['if-match'];
    return wanted !== undefined && !names(wanted, etag);
  }

  // Only this comparison may be weak (§8.8.3.2).
  private alreadyHas(etag: string): boolean {
    return names(this.headers['if-none-match']?.replaceAll('W/"', '"') ?? '', etag);
  }
}

function names(header: string, etag: string): boolean {
  return header.split(',').some((candidate) => ['*', etag].includes(candidate.trim()));
}

function failure(etag: string): Refusal {
  return new Refusal(
    HttpStatus.PRECONDITION_FAILED,
    'If-Match or If-None-Match does not hold. Read it again, and use its ETag.',
    {
      headers: { etag },
    },
  );
}

export const CurrentPreconditions = createParamDecorator(
  (_: unknown, context: ExecutionContext) => new Preconditions(requestOf(context).headers),
);

export const ETAG_HEADER = { ETag: { schema: { type: 'string' } } };

export const ApiConditionalRead = () =>
  applyDecorators(
    ApiHeader({ name: 'If-None-Match', required: false, description: 'An ETag that you hold' }),
    ApiResponse({ status: HttpStatus.NOT_MODIFIED, description: 'It has not changed', headers: ETAG_HEADER }),
  );

export const ApiConditionalWrite = () =>
  ApiHeader({
    name: 'If-Match',
    required: false,
    description: 'The ETag that you saw. If it has changed since, the answer is 412',
  });
