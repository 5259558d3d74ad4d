import { decodeDocument } from '../charset.js';
import { BadRequestError } from '../http-error.js';
import type { Allowance } from '../limits.js';
import { XmlElement, type XmlValue } from './xml-element.js';

/** The root element's content. saxes reads no DTD, so no entity is loaded and only XML's own five expand. */
export async function parseXml(
  bytes: Buffer,
  charset: string | undefined,
  allowance: Allowance,
): Promise<XmlValue | null> {
  const text = decodeDocument(bytes, charset ?? declaredCharset(bytes)).trimStart();
  if (text === '') return null;

  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlValue | null = null;
  const addText = (content: string): void => {
    if (open.length > 0) open.at(-1)!.text += content;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => allowance.check('depth', open.push(new XmlElement(tag.attributes))));
  parser.on('closetag', (tag) => {
    root = open.pop()!.toValue();
    open.at(-1)?.add(tag.name, root);
  });
  parser.on('error', (cause) => {
    throw new BadRequestError(`The body is not valid XML: ${cause.message}`, { code: 'invalid_xml', cause });
  });
  parser.write(text).close();
  return root;
}

/** The charset that an XML document's first bytes give away or declare. */
export function declaredCharset(bytes: Buffer): string | undefined {
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(
    bytes.toString('latin1', 0, 256),
  )?.[1];
  // A declaration that reads as single bytes is not in UTF-16, whatever it says.
  return /^utf-?(?:16|32)/i.test(declared ?? '') ? undefined : declared;
}
