import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import type { FieldError } from '../errors/refusal.js';
import { isRecord } from '../http/http-request.js';
import { fieldError, refuseFields, validateFields } from './field-errors.js';

const REQUIRED = Symbol('required parameters');
const REPEATABLE = Symbol('repeatable parameter');

type Requirements = ReadonlyMap<string, { mayBeEmpty: boolean }>;

function requirementsOf(prototype: object): Requirements {
  return (Reflect.getMetadata(REQUIRED, prototype) ?? new Map()) as Requirements;
}

/** The parameter must be sent. `mayBeEmpty` suits a form that explains an empty field beside it. */
export function RequiredParameter({ mayBeEmpty = false } = {}): PropertyDecorator {
  return (prototype, name) => {
    const requirements = new Map(requirementsOf(prototype)).set(String(name), { mayBeEmpty });
    Reflect.defineMetadata(REQUIRED, requirements, prototype);
  };
}

/** The parameter may be sent several times, and the field holds a list. */
export function RepeatableParameter(): PropertyDecorator {
  return Reflect.metadata(REPEATABLE, true);
}

/**
 * Turns a query or a form into its class by the rules of RFC 6749 §3.1: an empty parameter
 * counts as absent, an unknown one is no error, and none may be sent twice.
 */
export class RequiredParametersPipe implements PipeTransform {
  constructor(private readonly refuseUnknown = false) {}

  transform(input: unknown, { metatype }: ArgumentMetadata): object {
    const type = metatype as Type<object>;
    const required = requirementsOf(type.prototype as object);
    const sent = Object.entries(isRecord(input) ? input : {});
    const given = new Map(sent.filter(([name, value]) => value !== '' || required.get(name)?.mayBeEmpty));
    const errors: FieldError[] = [];
    for (const [name, value] of given) {
      if (Reflect.hasMetadata(REPEATABLE, type.prototype as object, name)) given.set(name, [value].flat());
      else if (typeof value !== 'string') errors.push(fieldError(name, 'must be sent only once'));
    }
    if (this.refuseUnknown) {
      for (const [name] of sent) if (!given.has(name)) errors.push(fieldError(name, 'needs a value'));
    }
    for (const name of required.keys()) {
      if (!given.has(name)) errors.push(fieldError(name, 'is required'));
    }
    refuseFields(errors);

    const instance = plainToInstance(type, Object.fromEntries(given));
    refuseFields(validateFields(instance, { whitelist: this.refuseUnknown, forbidNonWhitelisted: true }));
    return instance;
  }
}
