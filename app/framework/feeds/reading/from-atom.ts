import type { AtomFeed } from 'feedsmith';
import { load } from '../../commonjs.js';
import type { DraftFeed, DraftItem } from '../draft.js';
import type { FeedAuthor, FeedCategory } from '../feed.js';
import { htmlToText, textToHtml } from '../markup.js';
import type { DateReader } from './dates.js';
import type { Outline } from './outline.js';

type Link = AtomFeed.Link<string>;

export function fromAtom(outline: Outline, date: DateReader): DraftFeed {
  const feed = load('feedsmith').parseAtomFeed(outline.xml);
  return {
    id: feed.id,
    title: textOf(feed.title) ?? '',
    description: textOf(feed.subtitle),
    link: pageAmong(feed.links),
    feedUrl: selfAmong(feed.links),
    language: feed.xml?.lang ?? feed.dc?.languages?.[0],
    copyright: textOf(feed.rights) ?? feed.dc?.rights?.[0],
    logo: feed.logo ?? feed.icon,
    updated: date(feed.updated, feed.dc?.dates?.[0]),
    authors: atomAuthors(feed) ?? named(feed.dc?.creators),
    categories: atomCategories(feed) ?? named(feed.dc?.subjects),
    elements: outline.feed,
    xmlBase: feed.xml?.base,
    items: (feed.entries ?? []).map((entry) => ({
      ...itemOf(entry, date),
      elements: outline.items[Number(entry.xml?.id)],
    })),
  };
}

function itemOf(entry: AtomFeed.Entry<string>, date: DateReader): DraftItem {
  return {
    id: entry.id,
    title: textOf(entry.title) ?? entry.dc?.titles?.[0],
    link: pageAmong(entry.links) ?? entry.content?.src,
    summary: htmlOf(entry.summary) ?? entry.dc?.descriptions?.[0],
    content: htmlOf(entry.content),
    published: date(entry.published, entry.dc?.dates?.[0]),
    updated: date(entry.updated),
    authors: atomAuthors(entry) ?? named(entry.dc?.creators) ?? atomAuthors(entry.source),
    categories: atomCategories(entry) ?? named(entry.dc?.subjects),
    enclosures: entry.links
      ?.filter((link) => link.rel === 'enclosure')
      .map(({ href = '', type, length }) => ({ url: href, type, length })),
    xmlBase: entry.xml?.base,
    summaryBase: entry.summary?.xml?.base,
    contentBase: entry.content?.xml?.base,
  };
}

export function atomAuthors(part: { authors?: AtomFeed.Person[] } | undefined): FeedAuthor[] | undefined {
  return part?.authors?.map(({ name, email, uri }) => ({ name, email, url: uri }));
}

export function atomCategories(
  part: { categories?: AtomFeed.Category[] } | undefined,
): FeedCategory[] | undefined {
  return part?.categories?.map(({ term, label, scheme }) => ({ name: term ?? label ?? '', label, scheme }));
}

export function named(names: string[] | undefined): { name: string }[] | undefined {
  return names?.map((name) => ({ name }));
}

export function pageAmong(links: Link[] = []): string | undefined {
  const alternates = links.filter(({ rel = 'alternate' }) => rel === 'alternate');
  return (alternates.find(({ type = 'html' }) => type.includes('html')) ?? alternates[0])?.href;
}

export function selfAmong(links: Link[] = []): string | undefined {
  return links.find(({ rel }) => rel === 'self')?.href;
}

export function htmlOf(text: AtomFeed.Content | undefined): string | undefined {
  return text?.value && !isHtml(text) ? textToHtml(text.value) : text?.value;
}

function textOf(text: AtomFeed.Text | undefined): string | undefined {
  return text && isHtml(text) ? htmlToText(text.value) : text?.value;
}

function isHtml({ type = 'text' }: AtomFeed.Content): boolean {
  return /html/i.test(type);
}
