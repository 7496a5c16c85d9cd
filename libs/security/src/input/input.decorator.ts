import { Body, Query, type Type } from '@nestjs/common';
import { onceEach } from '../http/once-each.js';
import { JsonShapePipe } from './json-shape.pipe.js';
import { RequiredParametersPipe } from './required-parameters.pipe.js';

/**
 * The inputs that a handler declares. The guards and the interceptor read this, since they run before the
 * pipes.
 */
export interface RouteInputs {
  query?: { type: Type; refusesUnknown: boolean };
  body?: { type: Type; refusesUnknown?: boolean } & (
    { kind: 'json' | 'form' | 'protocol' } | { kind: 'file'; mediaTypes: readonly string[] }
  );
}

const INPUTS = Symbol('inputs');

export const inputsOf = onceEach(declaredInputsOf);

function declaredInputsOf(handler: object): RouteInputs {
  return (Reflect.getMetadata(INPUTS, handler) ?? {}) as RouteInputs;
}

function declareInput(
  extract: ParameterDecorator,
  describe: (type: Type) => RouteInputs,
): ParameterDecorator {
  return (target, method = '', position) => {
    const handler = Reflect.get(target, method) as object;
    const types = Reflect.getMetadata('design:paramtypes', target, method) as Type[];
    Reflect.defineMetadata(
      INPUTS,
      { ...declaredInputsOf(handler), ...describe(types[position] ?? Object) },
      handler,
    );
    extract(target, method, position);
  };
}

/**
 * Injects a JSON body, validated against the argument's class by `JsonShapePipe`. An unknown property gives
 * 400; set `ignoreUnknown` for a protocol that requires ignoring it.
 */
export function JsonBody({ ignoreUnknown = false } = {}): ParameterDecorator {
  return declareInput(Body(new JsonShapePipe(ignoreUnknown)), (type) => ({
    body: { type, kind: 'json', refusesUnknown: !ignoreUnknown },
  }));
}

/** Injects a form that one of the server's own pages submitted. `CsrfGuard` checks its `csrf` field. */
export function FormBody(): ParameterDecorator {
  return declareInput(Body(new RequiredParametersPipe()), (type) => ({ body: { type, kind: 'form' } }));
}

/**
 * Injects a form-encoded body from a program, such as an OAuth token request. It needs no `csrf` field,
 * because such a route does not rely on cookies. On a busy route, set `transform: false` if the class has no
 * decorator of class-transformer: the body is then still checked, but copied without that library.
 */
export function ProtocolBody({ transform = true } = {}): ParameterDecorator {
  return declareInput(Body(new RequiredParametersPipe(false, transform)), (type) => ({
    body: { type, kind: 'protocol' },
  }));
}

/** Injects the raw body as an `UploadedFile`. Any other media type than these gives 415. */
export function FileBody(mediaTypes: readonly string[]): ParameterDecorator {
  return declareInput(Body(), (type) => ({ body: { type, kind: 'file', mediaTypes } }));
}

/**
 * Injects the query, validated against the argument's class. Unknown parameters are ignored, as OAuth
 * requires. Set `refuseUnknown` where ignoring a misspelt parameter would do harm.
 */
export function QueryParameters({ refuseUnknown = false } = {}): ParameterDecorator {
  return declareInput(Query(new RequiredParametersPipe(refuseUnknown)), (type) => ({
    query: { type, refusesUnknown: refuseUnknown },
  }));
}
