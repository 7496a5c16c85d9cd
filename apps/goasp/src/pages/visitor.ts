import { requestOf, sessionOf, type HttpRequest } from '@goasp/security';
import type { Language } from '@goasp/server';
import { createParamDecorator, Injectable, type ExecutionContext, type PipeTransform } from '@nestjs/common';
import { User } from '../accounts/user.entity.js';
import type { Actor } from '../audit/actor.js';
import { LanguageChoice } from '../languages/language-choice.js';
import { Session } from '../sessions/session.entity.js';
import { addressOf } from '../throttling/network.js';

/** The browser behind a request. */
export interface Visitor extends Actor {
  language: Language;
  request: HttpRequest;
  session: Session | undefined;
}

/** On a route that requires a session. */
export interface Member extends Visitor {
  session: Session;
  user: User;
}

@Injectable()
class VisitorPipe implements PipeTransform<HttpRequest, Visitor> {
  constructor(private readonly languages: LanguageChoice) {}

  transform(request: HttpRequest): Visitor & Partial<Member> {
    const session = sessionOf(request) as Session | undefined;
    return {
      request,
      session,
      user: session?.user,
      name: session?.user.username,
      address: addressOf(request),
      language: this.languages.of(request),
    };
  }
}

const Request = createParamDecorator((_: unknown, context: ExecutionContext) => requestOf(context));

export const CurrentVisitor = () => Request(VisitorPipe);
