import type { BodySource } from '../body/body-source.js';
import { MessageBody } from '../body/message-body.js';
import type { HeaderBag } from '../message/header-bag.js';
import { parameterOf } from '../message/media-type.js';

/** The body of another server's response, whose `text()` goes by the charset that its headers declare. */
export function receivedBody(source: BodySource, headers: HeaderBag): MessageBody {
  const charset = parameterOf(headers.line('Content-Type'), 'charset');
  return new MessageBody(Object.assign(source, { charset }));
}
