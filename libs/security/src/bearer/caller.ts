import { createParamDecorator, HttpStatus, type ExecutionContext } from '@nestjs/common';
import { Refusal } from '../errors/refusal.js';
import { requestOf, type HttpRequest } from '../http/http-request.js';
import { RequestSlot } from '../http/request-slot.js';

/** The holder of a live bearer token. */
export interface Caller {
  /** The id of the provider that vouches for the token. It holds no underscore. */
  provider: string;
  subject: string | undefined;
  /** Absent where the token stands for an application alone. */
  username: string | undefined;
  clientId: string | undefined;
  scopes: readonly string[];
  /** All that the provider says of the token. */
  claims: Readonly<Record<string, unknown>>;
}

/** A provider's id, an underscore and a username: `goasp_User1`. */
export type OwnerId = `${string}_${string}`;

const callers = new RequestSlot<Caller>();

export function rememberCaller(request: HttpRequest, caller: Caller): void {
  callers.set(request, caller);
}

function callerOf(context: ExecutionContext): Caller {
  const caller = callers.get(requestOf(context));
  if (!caller) throw new Error('@CurrentCaller and @Owner need @RequireScopes on the route.');
  return caller;
}

export const CurrentCaller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  callerOf(context),
);

/** The user behind the token, as an id to store rows under. Refuses a token with no user. */
export const Owner = createParamDecorator((_: unknown, context: ExecutionContext): OwnerId => {
  const { provider, username } = callerOf(context);
  if (!username) {
    throw new Refusal(HttpStatus.FORBIDDEN, 'This route needs a token that was issued for a user.');
  }
  return `${provider}_${username}`;
});
