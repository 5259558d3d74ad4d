import type { ZodType } from 'zod';
import { load } from '../../commonjs.js';
import type { XmlObject, XmlValue } from '../../http/parsers/xml-element.js';
import type { Feed, FeedItem } from '../feed.js';

/** What JSON Feed has no field for. It is written under `_plinth`, as the format allows. */
export type JsonExtension = Pick<
  Feed,
  'id' | 'copyright' | 'authors' | 'categories' | 'elements' | 'namespaces'
> &
  Pick<FeedItem, 'summary' | 'content'> & { updated?: string };

/** Makes a function that reads the extension of a feed or an item. One that is malformed counts as none. */
export function extensionReader(): (part: unknown) => JsonExtension {
  let schema: ZodType<JsonExtension> | undefined;
  return (part) => {
    const { _plinth: extension } = Object(part) as { _plinth?: unknown };
    return (extension ? (schema ??= extensionSchema()).safeParse(extension).data : undefined) ?? {};
  };
}

function extensionSchema(): ZodType<JsonExtension> {
  const { z } = load('zod');
  const text = z.string().optional();
  const value: ZodType<XmlValue> = z.lazy(() => z.union([z.string(), elements]));
  const elements: ZodType<XmlObject> = z.record(z.string(), z.union([z.array(value), value]));
  return z.object({
    id: text,
    copyright: text,
    updated: text,
    summary: text,
    content: text,
    authors: z.array(z.object({ name: text, email: text, url: text })).optional(),
    categories: z.array(z.object({ name: z.string(), label: text, scheme: text })).optional(),
    elements: elements.optional(),
    namespaces: z.record(z.string(), z.string()).optional(),
  });
}
