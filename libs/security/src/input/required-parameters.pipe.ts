import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import type { FieldError } from '../errors/refusal.js';
import { isRecord } from '../http/http-request.js';
import { onceEach } from '../http/once-each.js';
import { fieldError, refuseFields, validateFields } from './field-errors.js';

const REQUIRED = Symbol('required parameters');
const REPEATABLE = Symbol('repeatable parameters');

type Requirements = ReadonlyMap<string, { mayBeEmpty: boolean }>;

function requirementsOf(prototype: object): Requirements {
  return (Reflect.getMetadata(REQUIRED, prototype) ?? new Map()) as Requirements;
}

function repeatableIn(prototype: object): ReadonlySet<string> {
  return (Reflect.getMetadata(REPEATABLE, prototype) ?? new Set()) as ReadonlySet<string>;
}

const rulesOf = onceEach(({ prototype }: Type<object>) => ({
  required: requirementsOf(prototype as object),
  repeatable: repeatableIn(prototype as object),
}));

/** The parameter must be sent. `mayBeEmpty` suits a form that explains an empty field beside it. */
export function RequiredParameter({ mayBeEmpty = false } = {}): PropertyDecorator {
  return (prototype, name) => {
    const requirements = new Map(requirementsOf(prototype)).set(String(name), { mayBeEmpty });
    Reflect.defineMetadata(REQUIRED, requirements, prototype);
  };
}

/** The parameter may be sent several times, and the field holds a list. */
export function RepeatableParameter(): PropertyDecorator {
  return (prototype, name) => {
    Reflect.defineMetadata(REPEATABLE, new Set(repeatableIn(prototype)).add(String(name)), prototype);
  };
}

/**
 * Turns a query or a form into its class by the rules of RFC 6749 §3.1: an empty parameter
 * counts as absent, an unknown one is no error, and none may be sent twice.
 */
export class RequiredParametersPipe implements PipeTransform {
  constructor(private readonly refuseUnknown = false) {}

  transform(input: unknown, { metatype }: ArgumentMetadata): object {
    const type = metatype as Type<object>;
    const { required, repeatable } = rulesOf(type);
    const given = new Map<string, unknown>();
    const errors: FieldError[] = [];
    for (const [name, value] of Object.entries(isRecord(input) ? input : {})) {
      if (value === '' && !required.get(name)?.mayBeEmpty) {
        if (this.refuseUnknown) errors.push(fieldError(name, 'needs a value'));
        continue;
      }
      given.set(name, repeatable.has(name) ? [value].flat() : value);
      if (!repeatable.has(name) && typeof value !== 'string')
        errors.push(fieldError(name, 'must be sent only once'));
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
