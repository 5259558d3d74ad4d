import { load } from '../../commonjs.js';

const JSON_STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/gs;
const IN_CDATA = /^\s*(?:<|&lt;|\\u003c)!\[CDATA\[(.*?)\]\](?:>|&gt;|\\u003e)(.*)/is;

/** C1 controls are Windows-1252's punctuation, from a publisher who took it for Latin-1. HTML reads them so too. */
export function withoutC1(text: string): string {
  return text.replaceAll(/[\x80-\x9f]/g, (control) => {
    const meant = load('entities').decodeHTMLStrict(`&#${control.charCodeAt(0)};`);
    return meant === control ? '' : meant;
  });
}

/** A value's source without a CDATA marker around the whole of it, which was escaped along with the text. */
export function withoutCdata(source: string): string {
  const [, inner = source, after = ''] = IN_CDATA.exec(source) ?? [];
  return after.trim() === '' ? inner : source;
}

export function mendJson(json: string): string {
  return json.replaceAll(JSON_STRING, (string) => {
    const source = withoutCdata(string.slice(1, -1)).replaceAll(
      /\\u(00[89][\da-f])|\\./gi,
      (escape, c1?: string) => (c1 ? String.fromCharCode(parseInt(c1, 16)) : escape),
    );
    return `"${withoutC1(source)}"`;
  });
}
