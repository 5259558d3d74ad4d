import { XmlElement } from '../../http/parsers/xml-element.js';
import type { FeedElements } from '../feed.js';
import { edited, walk, type Edit } from '../markup.js';
import { KNOWN_NAMESPACES, knownPrefixOf } from '../namespaces.js';
import type { XmlFormat } from './repair-xml.js';

/** What feedsmith leaves out, since it reads only the namespaces that it knows. */
export interface Outline {
  /** The document, with each item's index in `items` as its `xml:id`. The feed has one too, so it is never empty. */
  xml: string;
  feed: FeedElements | undefined;
  items: FeedElements[];
  namespaces: Record<string, string>;
}

interface Open {
  role: 'root' | 'feed' | 'item' | 'foreign' | 'other';
  name: string;
  start: number;
  attributes: Record<string, string>;
  element?: XmlElement;
}

// The model has fields for these.
const MODELLED = /^(?:atom:|content:encoded$|dc:(?:creator|date|description|language|rights|subject|title)$)/;

export function outline(xml: string, format: XmlFormat): Outline {
  const result: Outline = { xml, feed: undefined, items: [], namespaces: {} };
  const open: Open[] = [];
  const edits: Edit[] = [];

  const usualName = (name: string): string => {
    const [, prefix, local] = /^([^:]+):(.+)$/.exec(name) ?? [];
    if (!prefix || prefix === 'xml') return name;
    const declaration = `xmlns:${prefix}`;
    const uri = open.findLast(({ attributes }) => declaration in attributes)?.attributes[declaration];
    const known = uri ? knownPrefixOf(uri) : Object.hasOwn(KNOWN_NAMESPACES, prefix) && prefix;
    if (known) return `${known}:${local}`;
    result.namespaces[prefix] = uri || `urn:undeclared:${prefix}`;
    return name;
  };

  walk(
    xml,
    {
      onopentag(name, attributes) {
        const parent = open.at(-1);
        const node: Open = { role: roleOf(name, parent, format), name, start: this.startIndex, attributes };
        open.push(node);
        if (node.role === 'foreign') {
          node.name = usualName(name);
          const own = Object.entries(attributes).filter(([key]) => !/^xmlns\b/.test(key));
          node.element = new XmlElement(
            Object.fromEntries(own.map(([key, value]) => [usualName(key), value])),
          );
        }
        if (node.role === 'feed' || node.role === 'item') node.element = new XmlElement({});
        if (node.role !== 'foreign' && node.role !== 'other') {
          const end = this.endIndex - (xml[this.endIndex - 1] === '/' ? 1 : 0);
          edits.push([end, end, ` xml:id="${result.items.length}"`]);
        }
      },
      ontext(text) {
        const node = open.at(-1);
        if (node?.role === 'foreign') node.element!.text += text;
      },
      onclosetag() {
        const { role, name, start, element } = open.pop()!;
        const parent = open.at(-1);
        if (element) element.text = element.text.trim();
        const value = element?.toValue() ?? '';
        if (role === 'foreign' && (parent!.role === 'foreign' || !MODELLED.test(name)))
          parent!.element!.add(name, value);
        if (role === 'feed') result.feed ??= (value || {}) as FeedElements;
        if (role === 'item') result.items.push((value || {}) as FeedElements);
        // feedsmith would drop each item that RDF's table of contents misses or misspells.
        if (format === 'rdf' && name === 'items' && parent?.role === 'feed')
          edits.push([start, this.endIndex + 1, '']);
      },
    },
    { xmlMode: true },
  );
  return { ...result, xml: edited(xml, edits) };
}

function roleOf(name: string, parent: Open | undefined, format: XmlFormat): Open['role'] {
  if (!parent) return format === 'atom' ? 'feed' : 'root';
  if (parent.role === 'foreign' || parent.role === 'other') return parent.role;
  const prefix = name.slice(0, name.indexOf(':') + 1);
  const local = name.slice(prefix.length).toLowerCase();
  const isOwn = prefix === '' || parent.role === 'root' || parent.name.startsWith(prefix);
  if (isOwn && local === (format === 'atom' ? 'entry' : 'item')) {
    if (parent.role !== 'item') return 'item';
    throw new Error(`an <${name}> is not closed before the next one starts`);
  }
  if (parent.role === 'root') return local === 'channel' ? 'feed' : 'other';
  return isOwn ? 'other' : 'foreign';
}
