import {
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
  type AuthenticationResponseJSON,
  type RegistrationResponseJSON,
} from '@simplewebauthn/server';
import { decodeAttestationObject, decodeClientDataJSON, isoCBOR } from '@simplewebauthn/server/helpers';

/** What is stored of a passkey. */
export interface PublicKey {
  /** COSE, in Base64. */
  publicKey: string;
  /** The user handle, in hex. */
  handle: string;
}

type Json = AuthenticationResponseJSON & RegistrationResponseJSON;

// WebAuthn allows an id of 1,023 bytes.
const ID = /^[\w-]{1,1364}$/;

/** What `navigator.credentials` has given, as a visitor has sent it. Its checks throw the reason why it does not hold. */
export class BrowserAnswer {
  private constructor(
    private readonly json: Json,
    readonly challenge: string,
  ) {}

  static parse(text: string): BrowserAnswer | undefined {
    try {
      const json = JSON.parse(text) as Json;
      const { challenge } = decodeClientDataJSON(json.response.clientDataJSON);
      const isWhole = [json.id, challenge].every((each) => typeof each === 'string' && ID.test(each));
      return isWhole ? new BrowserAnswer(json, challenge) : undefined;
    } catch {
      return undefined;
    }
  }

  get id(): string {
    return this.json.id;
  }

  async newKey(origin: URL): Promise<{ id: string; counter: number; publicKey: string }> {
    const { json } = this;
    const attestationObject = withoutAttestation(json.response.attestationObject);
    const { registrationInfo } = await verifyRegistrationResponse({
      ...this.#expected(origin),
      response: { ...json, response: { ...json.response, attestationObject } },
    });
    if (registrationInfo?.credential.id !== json.id) throw new Error('The answer has two ids');
    const { id, counter, publicKey } = registrationInfo.credential;
    return { id, counter, publicKey: Buffer.from(publicKey).toString('base64') };
  }

  async counterIfSignedBy({ publicKey, handle }: PublicKey, origin: URL): Promise<number> {
    const { verified, authenticationInfo } = await verifyAuthenticationResponse({
      ...this.#expected(origin),
      response: this.json,
      // The counter is compared as it is stored, in one step.
      credential: { id: this.id, publicKey: Buffer.from(publicKey, 'base64'), counter: 0 },
    });
    if (!verified) throw new Error('The signature is wrong');
    if (Buffer.from(this.json.response.userHandle ?? '', 'base64url').toString('hex') !== handle)
      throw new Error('The answer names another user');
    return authenticationInfo.newCounter;
  }

  #expected({ origin, hostname }: URL): Record<`expected${'Challenge' | 'Origin' | 'RPID'}`, string> {
    return { expectedChallenge: this.challenge, expectedOrigin: origin, expectedRPID: hostname };
  }
}

/** No attestation is asked for. To check one, the library would fetch the addresses that its certificates name. */
function withoutAttestation(encoded: string): string {
  const authData = decodeAttestationObject(Buffer.from(encoded, 'base64url')).get('authData');
  const plain = new Map<string, Parameters<typeof isoCBOR.encode>[0]>([
    ['fmt', 'none'],
    ['attStmt', new Map()],
    ['authData', authData],
  ]);
  return Buffer.from(isoCBOR.encode(plain)).toString('base64url');
}
