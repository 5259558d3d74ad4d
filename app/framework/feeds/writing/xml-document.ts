import { PlinthError } from '../../plinth-error.js';
import { escapeXml } from '../markup.js';
import { KNOWN_NAMESPACES } from '../namespaces.js';

const NAME = /^(?:([\p{L}_][\p{L}\d_.-]*):)?[\p{L}_][\p{L}\d_.-]*$/u;

/**
 * XML from a value in the shape of a parsed XML body, with a declaration for each prefix that it uses.
 * feedsmith's own writer takes only the namespaces that it knows.
 */
export function xmlDocument(root: string, content: object, namespaces: Record<string, string> = {}): string {
  const uris = new Map(Object.entries({ ...KNOWN_NAMESPACES, ...namespaces }));
  const declarations = new Map<string, string>();

  const checked = (name: string): string => {
    const [valid, prefix] = NAME.exec(name) ?? [];
    if (!valid) throw new PlinthError('E_INVALID_FEED', `${JSON.stringify(name)} is not a valid XML name.`);
    if (!prefix || prefix === 'xml') return name;
    const uri = uris.get(prefix);
    if (!uri) {
      throw new PlinthError(
        'E_INVALID_FEED',
        `"${name}" has an unknown prefix. Add its URI to the feed's namespaces.`,
      );
    }
    declarations.set(prefix, attribute(`xmlns:${prefix}`, uri));
    return name;
  };

  const element = (name: string, value: unknown, indent: string): string => {
    if (value === undefined || value === null) return '';
    if (Array.isArray(value)) return value.map((one) => element(name, one, indent)).join('');
    let [attributes, text, children] = ['', '', ''];
    for (const [key, member] of Object.entries(typeof value === 'object' ? value : { '#text': value })) {
      if (member === undefined || member === null) continue;
      if (key === '#text') text = escapeXml(String(member));
      else if (key.startsWith('@')) attributes += attribute(checked(key.slice(1)), String(member));
      else children += element(key, member, `${indent}  `);
    }
    const start = `${indent}<${checked(name)}${attributes}`;
    return text || children ? `${start}>${text}${children && children + indent}</${name}>` : `${start}/>`;
  };

  // Plainly spelt, the marker would be read as one that was escaped by mistake.
  const body = element(root, content, '\n').slice(`\n<${root}`.length).replaceAll('![CDATA[', '&#33;[CDATA[');
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root}${[...declarations.values()].join('')}${body}\n`;
}

function attribute(name: string, value: string): string {
  return ` ${name}="${escapeXml(value).replaceAll('\n', '&#10;').replaceAll('\t', '&#9;')}"`;
}
