import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const sha256 = (data) => createHash('sha256').update(data).digest();
const encode = (bytes) => Buffer.from(bytes).toString('base64url');
const [PRESENT, VERIFIED, HAS_CREDENTIAL] = [0x01, 0x04, 0x40];

export const PASSKEY_FORM = { form: 'form[data-passkey]' };

/** A passkey that can be told to misbehave, which Chromium's virtual one cannot. */
export class Authenticator {
  id = randomBytes(16);
  keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  counter = 0;

  #begin(
    page,
    type,
    { origin = new URL(page.url).origin, rpId = new URL(page.url).hostname, isVerified = true, ...changes },
  ) {
    const options = JSON.parse(page.$('form[data-passkey]').attr('data-options'));
    const clientData = JSON.stringify({ type, origin, challenge: changes.challenge ?? options.challenge });
    const flags = PRESENT | (isVerified ? VERIFIED : 0) | (type === 'webauthn.create' ? HAS_CREDENTIAL : 0);
    return {
      options,
      clientData,
      data: Buffer.concat([sha256(rpId), Buffer.from([flags, 0, 0, 0, changes.counter ?? this.counter])]),
    };
  }

  #credential(clientData, response) {
    const id = encode(this.id);
    return JSON.stringify({
      id,
      rawId: id,
      type: 'public-key',
      response: { clientDataJSON: encode(clientData), ...response },
    });
  }

  create(page, changes = {}) {
    const { options, clientData, data } = this.#begin(page, 'webauthn.create', changes);
    this.userHandle = options.user.id;
    const [x, y] = ['x', 'y'].map(
      (name) => new Uint8Array(Buffer.from(this.keys.publicKey.export({ format: 'jwk' })[name], 'base64url')),
    );
    const key = isoCBOR.encode(
      new Map([
        [1, 2],
        [3, -7],
        [-1, 1],
        [-2, x],
        [-3, y],
      ]),
    );
    const authData = new Uint8Array(
      Buffer.concat([data, Buffer.alloc(16), Buffer.from([0, this.id.length]), this.id, key]),
    );
    const attestation = new Map([
      ['fmt', 'none'],
      ['attStmt', new Map()],
      ['authData', authData],
    ]);
    return this.#credential(clientData, { attestationObject: encode(isoCBOR.encode(attestation)) });
  }

  get(page, { userHandle = this.userHandle, privateKey = this.keys.privateKey, ...changes } = {}) {
    const { clientData, data } = this.#begin(page, 'webauthn.get', changes);
    const signature = sign('sha256', Buffer.concat([data, sha256(clientData)]), privateKey);
    return this.#credential(clientData, {
      authenticatorData: encode(data),
      signature: encode(signature),
      userHandle,
    });
  }
}

export async function addPasskey(browser, name?) {
  const [passkey, page] = [new Authenticator(), await browser.open('/account/passkeys')];
  const { status } = await browser.post(page, { credential: passkey.create(page), name }, PASSKEY_FORM);
  if (status !== 303) throw new Error(`The passkey was refused with ${status}.`);
  return passkey;
}

export async function usePasskey(browser, passkey, changes = {}, path = '/login') {
  const page = await browser.open(path);
  return browser.post(page, { credential: passkey.get(page, changes) }, PASSKEY_FORM);
}
