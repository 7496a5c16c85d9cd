import type { HttpRequest } from './http-request.js';

/** A value that one step leaves on a request for a later one. A WeakMap would cost the garbage collector more. */
export class RequestSlot<Value> {
  private readonly key = Symbol('slot');

  get(request: HttpRequest): Value | undefined {
    return (request as Holder<Value>)[this.key];
  }

  set(request: HttpRequest, value: Value): Value {
    return ((request as Holder<Value>)[this.key] = value);
  }
}

type Holder<Value> = HttpRequest & Record<symbol, Value | undefined>;
