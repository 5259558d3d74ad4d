import { SaxesParser } from 'saxes';
import { phrase } from '../../wording/wording.js';
import { BadRequestError } from '../http-error.js';
import type { Allowance } from '../incoming/limits.js';
import { declaredCharset, decodeDocument } from '../text/charset.js';
import { XmlElement, type XmlValue } from './xml-element.js';

/** The root element's content. saxes reads no DTD, so no entity is loaded and only XML's own five expand. */
export function parseXml(bytes: Buffer, charset: string | undefined, allowance: Allowance): XmlValue | null {
  const text = decodeDocument(bytes, charset ?? declaredCharset(bytes)).trimStart();
  if (text === '') return null;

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
    throw new BadRequestError(phrase('body.invalidXml', { detail: cause.message }), {
      code: 'invalid_xml',
      cause,
    });
  });
  parser.write(text).close();
  return root;
}
