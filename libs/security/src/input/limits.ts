import { HttpStatus, SetMetadata, type ExecutionContext } from '@nestjs/common';
import { Refusal } from '../errors/refusal.js';
import { onceEach } from '../http/once-each.js';

export const MAX_JSON_DEPTH = 32;
const MAX_PARAMETERS = 100;
const DEFAULT_BODY_BYTES = 100 * 1024;
const BODY_BYTES = Symbol('body bytes');

/** Replaces the limit of 100 KiB, for a route or a controller. */
export function MaxBodyBytes(bytes: number): ClassDecorator & MethodDecorator {
  return SetMetadata(BODY_BYTES, bytes);
}

const declared = onceEach((target: object) => Reflect.getMetadata(BODY_BYTES, target) as number | undefined);

export function maxBodyBytesOf(context: ExecutionContext): number {
  return declared(context.getHandler()) ?? declared(context.getClass()) ?? DEFAULT_BODY_BYTES;
}

/** For a parsed query or form, in which a repeated name holds a list. */
export function limitParameters<Parsed extends object>(parsed: Parsed): Parsed {
  let count = 0;
  for (const name in parsed) {
    const value = parsed[name];
    count += Array.isArray(value) ? value.length : 1;
  }
  if (count <= MAX_PARAMETERS) return parsed;
  throw new Refusal(HttpStatus.BAD_REQUEST, `Send at most ${MAX_PARAMETERS} parameters.`);
}
