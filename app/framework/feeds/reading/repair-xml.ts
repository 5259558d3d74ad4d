import { load } from '../../commonjs.js';
import { PlinthError } from '../../plinth-error.js';
import { escapeXml, withoutControls } from '../markup.js';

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
    throw new PlinthError('E_INVALID_FEED', `The document is cut off: it ends before </${name}>.`);
  }
  const xml = endTag ? `${text.slice(root.index, endTag.index)}</${name}>` : startTag;
  const declarations = startTag.match(/\sxmlns[^=\s]*\s*=\s*(?:"[^"]*"|'[^']*')/g)?.join('');
  return { format: FORMATS[kind.toLowerCase()]!, xml: isEntry ? `<feed${declarations}>${xml}</feed>` : xml };
}

/** A script's warnings may come before a feed, but a page that only mentions one is none. */
function isInsideAnother(before: string): boolean {
  const declaration = before.lastIndexOf('<?xml ');
  return declaration < 0
    ? /<(?:!doctype html|html|head|body|script)\b/i.test(before)
    : /<[a-z]/i.test(before.slice(declaration));
}
