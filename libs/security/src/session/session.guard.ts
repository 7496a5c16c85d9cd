import {
  createParamDecorator,
  HttpStatus,
  Inject,
  Injectable,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { accessOf } from '../access/access.js';
import { Refusal } from '../errors/refusal.js';
import { requestOf, type HttpRequest } from '../http/http-request.js';
import { RequestSlot } from '../http/request-slot.js';
import { SECURITY_OPTIONS, type SecurityOptions } from '../security.options.js';

export interface SessionFinder {
  /** The live session of this browser, if it has one. */
  find(request: HttpRequest): Promise<object | undefined>;
  /** The login page that leads back to the path `returnTo`. */
  loginUrl(returnTo: string): string;
}

const sessions = new RequestSlot<object>();

/** What the `SessionFinder` found for this request. */
export function sessionOf(request: HttpRequest): object | undefined {
  return sessions.get(request);
}

export const CurrentSession = createParamDecorator((_: unknown, context: ExecutionContext) =>
  sessionOf(requestOf(context)),
);

@Injectable()
export class SessionGuard implements CanActivate {
  constructor(@Inject(SECURITY_OPTIONS) private readonly options: SecurityOptions) {}

  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const access = accessOf(context.getClass(), context.getHandler());
    const required = access?.kind === 'session';
    const wanted = required || (access?.kind === 'public' && access.readsSession);
    const finder = this.options.sessions;
    return wanted && finder ? this.attach(finder, requestOf(context), required) : !required;
  }

  private async attach(finder: SessionFinder, request: HttpRequest, required: boolean): Promise<boolean> {
    const session = await finder.find(request);
    if (session) sessions.set(request, session);
    else if (required) {
      throw new Refusal(HttpStatus.SEE_OTHER, 'Sign in to continue.', {
        headers: { location: finder.loginUrl(request.url) },
      });
    }
    return true;
  }
}
