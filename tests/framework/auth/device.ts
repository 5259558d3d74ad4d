import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest();
const text = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64url');
const [PRESENT, VERIFIED, HAS_KEY] = [0x01, 0x04, 0x40];

/** An authenticator and its browser, as WebAuthn lays them out. A test changes its fields to have it misbehave. */
export class Device {
  origin = 'https://example.com';
  flags = PRESENT | VERIFIED;
  /** With 0 it stays 0, as on passkeys that are synced. */
  counter = 0;
  id = randomBytes(16);
  keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  userHandle = '';
  attestation: [format: string, statement: Map<string, any>] = ['none', new Map()];

  create({ challenge, rp, user }) {
    this.userHandle = user.id;
    const { x, y } = this.keys.publicKey.export({ format: 'jwk' });
    const key = new Map<number, any>([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, Buffer.from(x!, 'base64url')],
      [-3, Buffer.from(y!, 'base64url')],
    ]);
    const head = this.#data(rp.id, this.flags | HAS_KEY);
    const authData = Buffer.concat([
      head,
      Buffer.alloc(16),
      Buffer.from([0, this.id.length]),
      this.id,
      isoCBOR.encode(key),
    ]);
    const [fmt, attStmt] = this.attestation;
    const attestationObject = text(isoCBOR.encode(new Map(Object.entries({ fmt, attStmt, authData }))));
    return this.#answer({ clientDataJSON: text(this.#client('create', challenge)), attestationObject });
  }

  get({ challenge, rpId }) {
    if (this.counter) this.counter++;
    const [data, client] = [this.#data(rpId, this.flags), this.#client('get', challenge)];
    const signature = text(sign('sha256', Buffer.concat([data, sha256(client)]), this.keys.privateKey));
    return this.#answer({
      clientDataJSON: text(client),
      authenticatorData: text(data),
      signature,
      userHandle: this.userHandle,
    });
  }

  #data(host: string, flags: number) {
    const rest = Buffer.from([flags, 0, 0, 0, 0]);
    rest.writeUInt32BE(this.counter, 1);
    return Buffer.concat([sha256(host), rest]);
  }

  #client(verb: string, challenge: string) {
    return Buffer.from(JSON.stringify({ type: `webauthn.${verb}`, challenge, origin: this.origin }));
  }

  #answer(response: object) {
    return JSON.stringify({ id: text(this.id), rawId: text(this.id), type: 'public-key', response });
  }
}
