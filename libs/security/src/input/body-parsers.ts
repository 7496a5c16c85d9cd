import { parse as parseUrlEncoded } from 'node:querystring';
import { HttpStatus } from '@nestjs/common';
import { Refusal } from '../errors/refusal.js';
import { limitParameters, MAX_JSON_DEPTH } from './limits.js';

export const JSON_TYPE = 'application/json';
export const FORM_TYPE = 'application/x-www-form-urlencoded';

export const BODY_PARSERS = new Map<string, (bytes: Buffer) => unknown>([
  [JSON_TYPE, parseJson],
  [FORM_TYPE, (bytes) => limitParameters(parseFlat(decodeUtf8(bytes)))],
]);

export function parseFlat(text: string): object {
  // `maxKeys: 0` lifts Node's limit, which would silently drop every parameter after the first 1,000.
  if (text.includes('%') || text.includes('+')) return parseUrlEncoded(text, '&', '=', { maxKeys: 0 });

  // A form with a token is long and has nothing to decode, and Node's parser would look at each of its letters.
  const fields = Object.create(null) as Record<string, string | string[] | undefined>;
  for (const pair of text.includes('&') ? text.split('&') : [text]) {
    if (pair === '') continue;
    const end = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const name = pair.slice(0, end);
    const value = pair.slice(end + 1);
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

export function decodeUtf8(bytes: Buffer): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw new Refusal(HttpStatus.BAD_REQUEST, 'The body is not valid UTF-8.');
  }
}

export function parseJson(bytes: Buffer): unknown {
  const text = decodeUtf8(bytes);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The message of JSON.parse quotes the input, so it must not reach the response.
    throw new Refusal(HttpStatus.BAD_REQUEST, 'The body is not valid JSON.');
  }
  checkContents(value, 1);
  return value;
}

function checkContents(value: unknown, depth: number): void {
  // UTF-8 cannot hold half of a surrogate pair, so a database would store something else.
  if (typeof value === 'string' && /\p{Surrogate}/u.test(value)) {
    throw new Refusal(HttpStatus.BAD_REQUEST, 'The body holds half of a Unicode surrogate pair.');
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_JSON_DEPTH) {
    throw new Refusal(HttpStatus.BAD_REQUEST, `The body is nested more than ${MAX_JSON_DEPTH} levels deep.`);
  }
  for (const child of Object.values(value)) checkContents(child, depth + 1);
}
