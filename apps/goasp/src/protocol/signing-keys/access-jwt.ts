import { sign, verify, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { decodeJwt, decodeProtectedHeader, type JWTPayload } from 'jose';
import type { Algorithm } from './signing-key.entity.js';

// Access tokens are the hot path, so they are signed in the thread pool. @nestjs/jwt would block the event
// loop for twice the time of a signature.

const [signInPool, verifyInPool] = [promisify(sign), promisify(verify)];
// RFC 9068 §2.1. ID tokens and logout tokens are signed with the same keys, and only this type sets them apart.
const TYPE = 'at+jwt';
// RFC 7518 §3.4: an ECDSA signature is R and S concatenated, not DER. An RSA key ignores this option.
const dsaEncoding = 'ieee-p1363';

const encode = (part: object) => Buffer.from(JSON.stringify(part)).toString('base64url');

export type AccessJwtSigner = (claims: object) => Promise<string>;

/** Returns a function that signs off the event loop, in the compact form of RFC 7515 §7.1. */
export function accessJwtSigner(kid: string, key: KeyObject): AccessJwtSigner {
  const alg: Algorithm = key.asymmetricKeyType === 'rsa' ? 'RS256' : 'ES256';
  const header = encode({ alg, typ: TYPE, kid });
  return async (claims) => {
    const input = `${header}.${encode(claims)}`;
    const signature = await signInPool('sha256', Buffer.from(input), { key, dsaEncoding });
    return `${input}.${signature.toString('base64url')}`;
  };
}

/** Decodes a token without verifying its signature or its claims. */
export function decodeAccessJwt(token: string): { kid: string; alg: string; claims: JWTPayload } | undefined {
  try {
    const { alg, typ, kid } = decodeProtectedHeader(token);
    return typ === TYPE && alg && kid ? { kid, alg, claims: decodeJwt(token) } : undefined;
  } catch {
    return undefined;
  }
}

/** All tokens of one key have the same header, so this holds one entry for each key. */
const keyIds = new Map<string, string>();

/** Reads the `kid` of a token that is known to be genuine. */
export function keyIdOf(token: string): string {
  const header = token.slice(0, token.indexOf('.'));
  let kid = keyIds.get(header);
  if (kid === undefined) keyIds.set(header, (kid = decodeProtectedHeader(token).kid ?? ''));
  return kid;
}

/** Reads the claims of a token that is known to be genuine. */
export function claimsOf(token: string): JWTPayload {
  const payload = token.slice(token.indexOf('.') + 1, token.lastIndexOf('.'));
  return JSON.parse(Buffer.from(payload, 'base64url').toString()) as JWTPayload;
}

export async function isSignedBy(token: string, key: KeyObject): Promise<boolean> {
  const end = token.lastIndexOf('.');
  const [input, written] = [token.slice(0, end), token.slice(end + 1)];
  const signature = Buffer.from(written, 'base64url');
  // Node.js's decoder skips stray characters and spare bits, so only the canonical encoding is accepted.
  if (signature.toString('base64url') !== written) return false;
  return verifyInPool('sha256', Buffer.from(input), { key, dsaEncoding }, signature);
}
