import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { MessageBody } from '../http/body/message-body.js';
import { HeaderBag } from '../http/header-bag.js';
import { HttpResponse } from '../http/http-response.js';

/** What a repeated submission gets. */
export interface Answer {
  response: HttpResponse;
  /** The one that its page's scripts carry. */
  nonce: string | undefined;
  /** The session that it began, as a login does. */
  sessionId: string | undefined;
}

type Plain = Omit<Answer, 'response'> &
  Omit<HttpResponse['state'], 'headers' | 'body'> & { headers: string[]; content: string | Buffer };

const CIPHER = 'aes-256-gcm';
const IV_END = 12;
const TAG_END = IV_END + 16;

/** An answer may show a secret, so it is stored under a key that only the same request can give. */
export function seal({ response, ...rest }: Answer, key: Buffer): string {
  const { headers, body: _, ...state } = response.state;
  const content = response.getBody().source.content!;
  const plain: Plain = { ...rest, ...state, headers: [...headers.flat], content };
  const iv = randomBytes(IV_END);
  const cipher = createCipheriv(CIPHER, key, iv);
  const data = Buffer.concat([cipher.update(serialize(plain)), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), data]).toString('base64');
}

export function unseal(sealed: string, key: Buffer): Answer {
  const bytes = Buffer.from(sealed, 'base64');
  const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_END));
  decipher.setAuthTag(bytes.subarray(IV_END, TAG_END));
  const data = Buffer.concat([decipher.update(bytes.subarray(TAG_END)), decipher.final()]);
  const { nonce, sessionId, headers, content, ...state } = deserialize(data) as Plain;
  const response = new HttpResponse({
    ...state,
    headers: new HeaderBag(headers),
    body: MessageBody.from(content),
  });
  return { response, nonce, sessionId };
}
