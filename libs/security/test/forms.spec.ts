import { parse } from 'node:querystring';
import fc from 'fast-check';
import { RepeatableParameter, RequiredParameter } from '../src/index.js';
import { parseFlat } from '../src/input/body-parsers.js';
import { RequiredParametersPipe } from '../src/input/required-parameters.pipe.js';

const texts = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 12, size: 'max' }).map((chosen) => chosen.join(''));
const NAMES = ['a', '1', '__proto__', 'constructor', 'toString'];
const SEEDED = { seed: 6749, numRuns: 2000 };

it('reads a form as Node.js does', () => {
  fc.assert(
    fc.property(texts(...NAMES, '&', '&', '=', '=', 'é', ' ', '+', '%41', '%'), (text) => {
      expect(Object.entries(parseFlat(text))).toEqual(Object.entries(parse(text)));
      expect(Object.getPrototypeOf(parseFlat(text))).toBeNull();
    }),
    SEEDED,
  );
});

class Parameters {
  @RequiredParameter() a;
  @RepeatableParameter() list;
  describe() {}
}

it('builds the same parameters, or the same refusal, with class-transformer and without', () => {
  const outcome = (usesTransformer, form) => {
    try {
      return new RequiredParametersPipe(false, usesTransformer).transform(form, { metatype: Parameters });
    } catch (refusal) {
      return refusal.detail;
    }
  };
  const pairs = [...NAMES, 'list', 'describe'].flatMap((name) => [`${name}=x&`, `${name}=&`]);
  fc.assert(
    fc.property(texts(...pairs), (text) => {
      expect(outcome(false, parseFlat(text))).toStrictEqual(outcome(true, parseFlat(text)));
    }),
    SEEDED,
  );
});
