import { load } from '../../commonjs.js';
import { PlinthError } from '../../plinth-error.js';
import { escapeXml, lineAt, withoutControls } from '../markup.js';

export type XmlFormat = 'rss' | 'rdf' | 'atom';

// CDATA, a comment, an ampersand with any entity that it starts, or a "<" that starts no tag.
const LOOSE =
  /<!\[CDATA\[(.*?)(?:\]\]>|$)|<!--.*?(?:-->|$)|&(?:#?\w+;)?|<(?![!?]|\/?[\p{L}_][\p{L}\d_:.-]*(?=[\s/>])[^<>"']*[>"'])/gsu;
const ROOT = /<((?:[\w.-]+:)?(rss|rdf|feed|entry))(?=[\s/>])[^<>]*>/i;
const FORMATS: Readonly<Record<string, XmlFormat>> = { rss: 'rss', rdf: 'rdf', feed: 'atom', entry: 'atom' };

/** A feed's root element, with no CDATA, comment or control character, and only XML's own entities. */
export function repairXml(document: string): { format: XmlFormat; xml: string } | undefined {
  const { decodeHTMLStrict } = load('entities');
  const text = withoutControls(document)
    .replaceAll(/\r\n?/g, '\n')
    .replace(LOOSE, (match, cdata: string | undefined) =>
      match.startsWith('<!--') ? '' : escapeXml(cdata ?? decodeHTMLStrict(match)),
    );
  const root = ROOT.exec(text);
  if (!root || isInsideAnother(text.slice(0, root.index))) return undefined;

  const [startTag, name, kind] = root as unknown as [string, string, string];
  const isEntry = kind.toLowerCase() === 'entry';
  if (isEntry && !startTag.includes('/Atom')) return undefined;
  const endTag = [...text.matchAll(new RegExp(`</${name}\\s*>`, 'gi'))].at(-1);
  if (!endTag && !startTag.endsWith('/>')) {
    const line = lineAt(document, document.trimEnd().length);
    throw new PlinthError(
      'E_INVALID_FEED',
      `The document is cut off: it ends on line ${line}, before </${name}>.`,
    );
  }
  const xml = endTag ? `${text.slice(root.index, endTag.index)}</${name}>` : startTag;
  const declarations = startTag.match(/\sxmlns[^=\s]*\s*=\s*(?:"[^"]*"|'[^']*')/g)?.join('');
  const format = FORMATS[kind.toLowerCase()]!;
  if (format === 'atom') return { format, xml: isEntry ? `<feed${declarations}>${xml}</feed>` : xml };
  // RSS has no namespace, so feedsmith knows no prefix for it.
  const prefix = format === 'rss' ? name.slice(0, -kind.length) : '';
  const plain = prefix ? xml.replaceAll(`<${prefix}`, '<').replaceAll(`</${prefix}`, '</') : xml;
  return { format, xml: withChannel(plain, format) };
}

/** Gives items a channel where they have none. RSS has them inside it, and RDF beside it. */
function withChannel(xml: string, format: XmlFormat): string {
  if (/<(?:[\w.-]+:)?channel[\s/>]/i.test(xml) || !/<item[\s/>]/i.test(xml)) return xml;
  const [start, end] = [xml.indexOf('>') + 1, xml.lastIndexOf('</')];
  const inner = xml.slice(start, end);
  return `${xml.slice(0, start)}${format === 'rss' ? `<channel>${inner}</channel>` : `<channel/>${inner}`}${xml.slice(end)}`;
}

/** A script's warnings may come before a feed, but a page that only mentions one is none. */
function isInsideAnother(before: string): boolean {
  const declaration = before.lastIndexOf('<?xml ');
  return declaration < 0
    ? /<(?:!doctype html|html|head|body|script)\b/i.test(before)
    : /<[a-z]/i.test(before.slice(declaration));
}
