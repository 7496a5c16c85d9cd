import { Catch } from '@nestjs/common';
import type { HttpRequest } from '../http/http-request.js';
import { pageFor } from './problem.filter.js';
import { RefusalFilter, type ErrorBody } from './refusal.filter.js';
import type { Refusal } from './refusal.js';

/** For controllers whose callers are people: every error is a page. */
@Catch()
export class PageErrorFilter extends RefusalFilter {
  protected format(refusal: Refusal, request: HttpRequest): ErrorBody {
    return pageFor(refusal, request, this.options.pages);
  }
}
