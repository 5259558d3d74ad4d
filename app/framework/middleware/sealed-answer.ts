import { deserialize, serialize } from 'node:v8';
import { decrypt, encrypt } from '../encryption.js';
import { MessageBody } from '../http/body/message-body.js';
import { HttpResponse } from '../http/http-response.js';
import { HeaderBag } from '../http/message/header-bag.js';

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

/** An answer may show a secret, so it is stored under a key that only the same request can give. */
export function seal({ response, ...rest }: Answer, key: Buffer): string {
  const { headers, body: _, ...state } = response.state;
  const content = response.getBody().source.content!;
  const plain: Plain = { ...rest, ...state, headers: [...headers.flat], content };
  return encrypt(serialize(plain), key);
}

export function unseal(sealed: string, key: Buffer): Answer {
  const { nonce, sessionId, headers, content, ...state } = deserialize(decrypt(sealed, key)) as Plain;
  const response = new HttpResponse({
    ...state,
    headers: new HeaderBag(headers),
    body: MessageBody.from(content),
  });
  return { response, nonce, sessionId };
}
