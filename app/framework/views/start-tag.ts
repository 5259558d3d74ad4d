import { escapeHtml } from './escape.js';

export type Attributes = Readonly<Record<string, unknown>>;

export function startTag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined || value === null || value === false || !/^[\w:-]+$/.test(key)) return '';
    return value === true ? ` ${key}` : ` ${key}="${escapeHtml(value)}"`;
  });
  return `<${name}${written.join('')}>`;
}
