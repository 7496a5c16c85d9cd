import {
  HttpStatus,
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  type Type,
} from '@nestjs/common';
import type { Observable } from 'rxjs';
import { CSRF_FIELD } from '../csrf/csrf-tokens.js';
import { Refusal } from '../errors/refusal.js';
import { isRecord, requestOf } from '../http/http-request.js';
import { printableName } from '../input/field-errors.js';
import { inputsOf } from '../input/input.js';
import { limitParameters } from '../input/limits.js';
import { readBody } from '../input/request-body.js';
import { UploadedFile } from '../input/uploaded-file.js';
import { neverMatchedFields } from './exemptions.js';
import { PatternMatcher } from './pattern-matcher.js';

/** Reads the decoded keys and values of the path, the query and the body. */
@Injectable()
export class ForbiddenRequestInterceptor implements NestInterceptor {
  constructor(private readonly matcher: PatternMatcher) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const { params, query } = requestOf(context);
    const inputs = inputsOf(context.getHandler());
    this.check('path', params, []);
    this.check('query', limitParameters(query ?? {}), exemptFieldsOf(inputs.query));
    const csrf = inputs.body?.kind === 'form' ? [CSRF_FIELD] : [];
    const body = await readBody(context);
    if (!(body instanceof UploadedFile)) this.check('body', body, [...csrf, ...exemptFieldsOf(inputs.body)]);
    return next.handle();
  }

  private check(place: string, input: unknown, exempt: readonly string[]): void {
    if (!isRecord(input)) {
      if (this.matcher.forbidsPartOf(input)) throw refusal(place);
      return;
    }
    for (const [name, value] of Object.entries(input)) {
      if (exempt.includes(name)) continue;
      if (this.matcher.forbids(name)) throw refusal(place);
      if (this.matcher.forbidsPartOf(value)) throw refusal(place, printableName(name));
    }
  }
}

function exemptFieldsOf(input: { type: Type } | undefined): string[] {
  return input ? [...neverMatchedFields(input.type.prototype as object)] : [];
}

function refusal(place: string, field?: string): Refusal {
  const detail = `${field ?? `The request’s ${place}`} holds a forbidden pattern`;
  return new Refusal(HttpStatus.FORBIDDEN, `${detail}.`, {
    members: { code: 'forbidden_pattern', errors: field ? [{ field, detail }] : [] },
  });
}
