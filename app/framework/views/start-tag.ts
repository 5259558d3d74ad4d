import { escapeHtml } from './escape.js';

export type Attributes = Readonly<Record<string, unknown>>;

export function startTag(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const key of Object.keys(attributes)) {
    const value = attributes[key];
    if (value === undefined || value === null || value === false || !/^[\w:-]+$/.test(key)) continue;
    tag += value === true ? ` ${key}` : ` ${key}="${escapeHtml(value)}"`;
  }
  return `${tag}>`;
}
