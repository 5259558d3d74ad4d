import type { XmlObject, XmlValue } from '../../http/parsers/xml-element.js';
import type { DraftFeed } from '../draft.js';
import type { FeedAuthor, FeedElements, FeedPart } from '../feed.js';
import { htmlToText, textToHtml } from '../markup.js';
import type { DateReader } from './dates.js';
import { personOf } from './people.js';

/** Fills the fields that a feed leaves empty from its `elements`, the same way in every format. */
export function supplement(feed: DraftFeed, date: DateReader): DraftFeed {
  const dateIn = ({ elements }: FeedPart, ...names: string[]): Date | undefined =>
    date(...textsIn(elements, ...names));
  const description = feed.description ? undefined : descriptionIn(feed.elements);
  return {
    ...feed,
    description: description ? htmlToText(description) : feed.description,
    updated: feed.updated ?? dateIn(feed, 'dcterms:modified'),
    authors: authorsOf(feed),
    items: feed.items.map((item) => ({
      ...item,
      summary: item.summary ?? descriptionIn(item.elements),
      published: item.published ?? dateIn(item, 'dcterms:issued', 'dcterms:created'),
      updated: item.updated ?? dateIn(item, 'dcterms:modified'),
      authors: authorsOf(item),
    })),
  };
}

function authorsOf({ authors = [], elements }: FeedPart): FeedAuthor[] {
  if (authors.length > 0) return authors.map(personOf);
  return textsIn(elements, 'dc:author', 'dcterms:creator').map((name) => personOf({ name }));
}

/** As HTML. Media RSS has plain text, unless it says otherwise. */
function descriptionIn(elements: FeedElements | undefined): string | undefined {
  const found = [elements, ...childrenOf(elements, 'media:group')]
    .flatMap((parent) => childrenOf(parent, 'media:description'))
    .find(textOf);
  if (!found) return undefined;
  return childrenOf(found, '@type')[0] === 'html' ? textOf(found) : textToHtml(textOf(found));
}

function textsIn(elements: FeedElements | undefined, ...names: string[]): string[] {
  return names.flatMap((name) => childrenOf(elements, name).map(textOf));
}

function childrenOf(parent: XmlValue | undefined, name: string): XmlValue[] {
  return [(Object(parent) as XmlObject)[name] ?? []].flat();
}

function textOf(value: XmlValue): string {
  const text = typeof value === 'string' ? value : value['#text'];
  return typeof text === 'string' ? text : '';
}
