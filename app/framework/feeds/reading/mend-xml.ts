import { resolveLink, resolveLinksIn, within } from '../links.js';
import { edited, escapeXml, walk, type Edit } from '../markup.js';
import { decodeText } from './decode-text.js';
import { withoutC1, withoutCdata } from './mend-text.js';

interface Mending {
  /** The document's address. */
  location: string | undefined;
  /** Whether a value that is wrapped in a CDATA marker loses it. */
  unwrapsCdata: boolean;
}

interface Element {
  name: string;
  local: string;
  attributes: Record<string, string>;
  parent: Element | undefined;
  base: string | undefined;
  /** Whether `base` owes something to an `xml:base` that feedsmith does not report. */
  isRebased: boolean;
  /** Inside a text, where all is the publisher's HTML. */
  isQuoted: boolean;
  start: number;
  innerStart: number;
  /** `undefined` once it has a child. */
  text: string | undefined;
}

const TEXT = /^(?!media:)(?:.*:)?(?:title|description|summary|content|encoded)$/;
const REPORTED_BASE = /^(?:summary|content|(?:.*:)?(?:rss|rdf|feed|item|entry))$/;
const ADDRESS = /^(?:link|uri|url|homepage|icon|logo)$/;
const TEXTUAL_TYPE = /^text\/|html|xml$/i;

/** Rewrites the values in repaired XML that feedsmith would read wrongly, or not at all. */
export function mendXml(xml: string, { location, unwrapsCdata }: Mending): string {
  const edits: Edit[] = [];
  let current: Element | undefined;
  walk(
    xml,
    {
      onopentag(name, attributes) {
        const [parent, lowered, own] = [current, name.toLowerCase(), attributes['xml:base']];
        const outer = parent?.base ?? location;
        if (parent) parent.text = undefined;
        current = {
          name,
          local: lowered.slice(lowered.indexOf(':') + 1),
          attributes,
          parent,
          base: within(own, outer) ?? outer,
          isRebased: !!parent?.isRebased || (!!own && !REPORTED_BASE.test(lowered)),
          isQuoted: !!parent && (parent.isQuoted || TEXT.test(parent.name.toLowerCase())),
          start: this.startIndex,
          innerStart: this.endIndex + 1,
          text: '',
        };
      },
      ontext(text) {
        if (current?.text !== undefined) current.text += text;
      },
      onclosetag(_, isImplied) {
        const element = current!;
        const { start, innerStart } = element;
        current = element.parent;
        if (element.isQuoted) return;
        const [innerEnd, end] = isImplied ? [innerStart, innerStart] : [this.startIndex, this.endIndex + 1];
        const parts = [
          xml.slice(start, innerStart),
          xml.slice(innerStart, innerEnd),
          xml.slice(innerEnd, end),
        ];
        const inner = valueOf(element, unwrapsCdata ? withoutCdata(parts[1]!) : parts[1]!);
        const mended = renamed(element, [startTagOf(element, parts[0]!), inner, parts[2]!]);
        if (mended.every((part, at) => part === parts[at])) return;
        // This edit takes the place of any inside the element.
        while (edits.length > 0 && edits.at(-1)![0] >= start && edits.at(-1)![0] < end) edits.pop();
        edits.push([start, end, mended.join('')]);
      },
    },
    { xmlMode: true },
  );
  return withoutC1(edited(xml, edits));
}

function startTagOf({ local, attributes, base, isRebased }: Element, tag: string): string {
  const name = local === 'link' ? 'href' : 'url';
  const link = isRebased && /^(?:link|enclosure)$/.test(local) && resolveLink(attributes[name], base);
  if (!link || link === attributes[name]) return tag;
  return tag.replace(new RegExp(`(?<=\\s${name}\\s*=\\s*)(?:"[^"]*"|'[^']*')`), () => `"${escapeXml(link)}"`);
}

function valueOf({ local, attributes, base, isRebased, text }: Element, inner: string): string {
  if (!text || text.includes('<![CDATA[')) return inner;
  const { mode, type = 'text/plain' } = attributes;
  let value = text;
  // Atom 0.3 allows it for any text.
  if (mode === 'base64' && TEXTUAL_TYPE.test(type) && /^[\s\w+/=]+$/.test(text))
    value = decodeText(Buffer.from(text, 'base64'), undefined).text;
  if (isRebased && ADDRESS.test(local)) value = resolveLink(value.trim(), base) ?? value;
  if (isRebased && (local === 'description' || local === 'encoded' || type.includes('html')))
    value = resolveLinksIn(value, base)!;
  return value === text ? inner : escapeXml(value);
}

/** An element's start tag, content and end tag, under a name at which feedsmith reads all of it. */
function renamed({ name, local, parent, text }: Element, parts: [string, string, string]): string[] {
  const [startTag, inner, endTag] = parts;
  const prefix = name.slice(0, -local.length);
  const as = (other: string): string[] => [startTag.replace(name, other), inner, endTag.replace(name, other)];
  const isOwn = !!parent && parent.name.slice(0, -parent.local.length) === prefix && endTag !== '';
  const place = isOwn ? `${parent.local}/${local}` : '';

  if (place === 'author/homepage') return as(`${prefix}uri`);
  if (place === 'feed/copyright') return as(`${prefix}rights`);
  if (/^(?:feed|entry)\/author$/.test(place) && text?.trim())
    return [startTag, `<${prefix}name>${inner}</${prefix}name>`, endTag];
  // It would take the brackets of a tag for those around an address.
  if (/^(?:item\/author|channel\/managingeditor)$/.test(place) && /(?:<|&lt;)\//.test(inner))
    return as('dc:creator');
  return parts;
}
