import { edited, lineAt, type Edit } from '../markup.js';

export interface Matched {
  /** The document, with misspelt end tags put right. */
  text: string;
  /** The first mistake that is left, with its line. */
  fault?: string | undefined;
  /** Whether items stand inside a field that is never closed, where no parser would look for them. */
  hidesItems: boolean;
}

interface Tag {
  written: string;
  name: string;
  start: number;
  end: number;
  isEnd: boolean;
  /** Whether the next tag of this name is an end tag. */
  isClosed?: boolean;
}

interface Open extends Tag {
  /** A container holds fields. What a field holds is the publisher's HTML, which need not match. */
  role: 'outside' | 'container' | 'field' | 'html';
  field: Tag | undefined;
}

const TAG =
  /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<(\/?)([\p{L}_][\p{L}\d_:.-]*)(?=[\s/>])[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*>/gsu;
const ROOT = /(?:^|:)(?:rss|rdf|feed|entry)$/;
const ITEM = /^(?:item|entry)$/;
const CONTAINER = /(?:^|:)(?:channel|item|entry|author|contributor|image|textinput|source|group|owner)$/;

/** Pairs the start and end tags of a feed's own structure. */
export function matchTags(text: string): Matched {
  const open: Open[] = [];
  const depths = new Map<string, number>();
  const edits: Edit[] = [];
  let [unclosed, stray]: (Tag | undefined)[] = [];
  let hidesItems = false;

  const pop = (): Open => {
    const node = open.pop()!;
    depths.set(node.name, depths.get(node.name)! - 1);
    return node;
  };
  const tags = tagsOf(text);
  for (const [at, tag] of tags.entries()) {
    const top = open.at(-1);
    if (!tag.isEnd) {
      if (ITEM.test(tag.name) && top?.field && !top.field.isClosed)
        [hidesItems, unclosed] = [true, top.field];
      if (ITEM.test(tag.name) && top?.role === 'container' && top.name === tag.name) unclosed ??= top;
      const role = roleOf(tag, top);
      open.push({ ...tag, role, field: role === 'field' ? tag : top?.field });
      depths.set(tag.name, (depths.get(tag.name) ?? 0) + 1);
    } else if (depths.get(tag.name) || (top && isMisspelt(tag, top, tags[at - 1]!))) {
      let node = pop();
      for (; depths.get(tag.name) && node.name !== tag.name; node = pop()) if (isOwn(node)) unclosed ??= node;
      if (isOwn(node) && node.written !== tag.written) edits.push([tag.start, tag.end, `</${node.written}>`]);
    } else if (top?.role === 'container') {
      stray ??= tag;
    }
    if (hidesItems) break;
  }

  const fault = unclosed
    ? `<${unclosed.written}> on line ${lineAt(text, unclosed.start)} is not closed`
    : stray && `</${stray.written}> on line ${lineAt(text, stray.start)} closes nothing`;
  return { text: edited(text, edits), fault, hidesItems };
}

function tagsOf(text: string): Tag[] {
  const tags: Tag[] = [];
  const latest = new Map<string, Tag>();
  for (const { 0: whole, 1: slash, 2: written, index: start } of text.matchAll(TAG)) {
    if (!written || whole.endsWith('/>')) continue;
    const tag = {
      written,
      name: written.toLowerCase(),
      start,
      end: start + whole.length,
      isEnd: slash === '/',
    };
    const before = latest.get(tag.name);
    if (before) before.isClosed = tag.isEnd;
    latest.set(tag.name, tag);
    tags.push(tag);
  }
  return tags;
}

function roleOf({ name }: Tag, parent: Open | undefined): Open['role'] {
  if (!parent || parent.role === 'outside') return ROOT.test(name) ? 'container' : 'outside';
  if (parent.role !== 'container') return 'html';
  return CONTAINER.test(name) ? 'container' : 'field';
}

function isOwn({ role }: Open): boolean {
  return role === 'container' || role === 'field';
}

/** After plain text any name will do. Else it must be alike, or an error page could pass for a feed's end. */
function isMisspelt(end: Tag, top: Open, previous: Tag): boolean {
  const isAlike = end.name[0] === top.name[0] && Math.abs(end.name.length - top.name.length) <= 2;
  return isOwn(top) && !top.isClosed && (isAlike || previous.start === top.start);
}
