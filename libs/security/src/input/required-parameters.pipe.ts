import type { ArgumentMetadata, PipeTransform, Type } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import type { FieldError } from '../errors/refusal.js';
import { isRecord } from '../http/http-request.js';
import { fieldError, refuseFields, validateFields } from './field-errors.js';
import { parameterRulesOf } from './parameter.decorator.js';

/**
 * The pipe of `@QueryParameters`, `@FormBody` and `@ProtocolBody`. It builds the argument's class and answers
 * 400 for a missing or invalid parameter. It follows RFC 6749 §3.1: an empty parameter counts as absent, an
 * unknown one is ignored, and none may be sent twice.
 */
export class RequiredParametersPipe implements PipeTransform {
  constructor(
    private readonly refuseUnknown = false,
    private readonly usesTransformer = true,
  ) {}

  transform(input: unknown, { metatype }: ArgumentMetadata): object {
    const type = metatype as Type<object>;
    const { required, repeatable, keptEmpty } = parameterRulesOf(type);
    const given = new Map<string, unknown>();
    const errors: FieldError[] = [];
    const fields = isRecord(input) ? input : {};
    for (const name of Object.keys(fields)) {
      const value = fields[name];
      if (value === '' && !keptEmpty.has(name)) {
        if (this.refuseUnknown) errors.push(fieldError(name, 'needs a value'));
        continue;
      }
      given.set(name, repeatable.has(name) ? [value].flat() : value);
      if (!repeatable.has(name) && typeof value !== 'string')
        errors.push(fieldError(name, 'must be sent only once'));
    }
    for (const name of required) {
      if (!given.has(name)) errors.push(fieldError(name, 'is required'));
    }
    refuseFields(errors);

    const instance = this.usesTransformer
      ? plainToInstance(type, Object.fromEntries(given))
      : fill(type, given);
    refuseFields(validateFields(instance, { whitelist: this.refuseUnknown, forbidNonWhitelisted: true }));
    return instance;
  }
}

function fill(type: Type<object>, given: ReadonlyMap<string, unknown>): object {
  const instance = new type() as Record<string, unknown>;
  // The sender chose the names, so none may replace a method or the prototype.
  for (const [name, value] of given) if (!(name in type.prototype)) instance[name] = value;
  return instance;
}
