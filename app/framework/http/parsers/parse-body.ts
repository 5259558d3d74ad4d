import { phrase } from '../../wording/wording.js';
import type { MessageBody } from '../body/message-body.js';
import { BadRequestError, HttpError, UnsupportedMediaTypeError } from '../http-error.js';
import type { Exchange } from '../incoming/exchange.js';
import { FORM_TYPE, mediaTypeOf, MULTIPART_TYPE, parameterOf } from '../message/media-type.js';
import { charsetOfBom, declaredCharset, decodeDocument } from '../text/charset.js';
import { buildFieldTree } from './field-tree.js';
import { parseJson } from './json.js';
import { formFields } from './url-encoded.js';

const SUFFIX = /\+(json|xml)$/;
const ALIASES = new Map([
  ['text/json', 'application/json'],
  ['text/xml', 'application/xml'],
]);

/** Parses a body by its Content-Type, with a registered parser or else a built-in one. No body gives `null`. */
export async function parseBody(
  body: MessageBody,
  contentType: string,
  exchange: Pick<Exchange<unknown>, 'allowance' | 'multipart'>,
  findParser: (type: string) => ((text: string) => unknown) | undefined,
): Promise<unknown> {
  if (body.getSize() === 0) return null;
  const type = mediaTypeOf(contentType);
  const family = familyOf(type);
  const custom = findParser(type) ?? findParser(family);
  const { allowance } = exchange;
  if (type === MULTIPART_TYPE && !custom) {
    return buildFieldTree((await exchange.multipart(body, contentType).whole()).fields, allowance);
  }

  const bytes = await body.source.bytes();
  if (bytes.length === 0) return null;
  const charset = parameterOf(contentType, 'charset');
  if (custom) return runCustom(custom, textFor(bytes, family, charset), type);
  if (family === 'application/json') return parseJson(decodeDocument(bytes, charset), allowance);
  if (family === FORM_TYPE) return buildFieldTree(formFields(bytes, charset), allowance);
  if (family === 'application/xml') return (await import('./xml.js')).parseXml(bytes, charset, allowance);

  throw new UnsupportedMediaTypeError(
    type ? phrase('body.unsupportedType', { type }) : phrase('body.noType'),
  );
}

/** The type whose parser reads `type` too, such as `application/json` for `application/problem+json`. */
function familyOf(type: string): string {
  const suffix = type.includes('+') && SUFFIX.exec(type)?.[1];
  return suffix ? `application/${suffix}` : (ALIASES.get(type) ?? type);
}

/** A type that may be binary is not refused for its bytes: its parser reads them from the request. */
function textFor(bytes: Buffer, family: string, charset: string | undefined): string {
  if (family === 'application/xml') return decodeDocument(bytes, charset ?? declaredCharset(bytes));
  const isText =
    charset ?? charsetOfBom(bytes) ?? (family.startsWith('text/') || family === 'application/json');
  return isText ? decodeDocument(bytes, charset) : bytes.toString();
}

async function runCustom(parser: (text: string) => unknown, text: string, type: string): Promise<unknown> {
  try {
    return (await parser(text)) ?? null;
  } catch (cause) {
    if (cause instanceof HttpError) throw cause;
    throw new BadRequestError(phrase('body.invalidForType', { type }), { code: 'invalid_body', cause });
  }
}
