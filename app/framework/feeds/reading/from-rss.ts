import type { RssFeed } from 'feedsmith';
import { load } from '../../commonjs.js';
import type { DraftFeed, DraftItem } from '../draft.js';
import type { FeedAuthor, FeedCategory } from '../feed.js';
import { baseAmong } from '../links.js';
import { present } from '../present.js';
import type { DateReader } from './dates.js';
import { atomAuthors, atomCategories, htmlOf, named, pageAmong, selfAmong } from './from-atom.js';
import type { Outline } from './outline.js';
import { personOf } from './people.js';

type Channel = RssFeed.Feed<string>;
type Item = RssFeed.Item<string>;

export function fromRss(outline: Outline, date: DateReader): DraftFeed {
  return feedOf(load('feedsmith').parseRssFeed(outline.xml), outline, date);
}

/** RSS 0.90 and 1.0, which have a subset of the later versions' elements. */
export function fromRdf(outline: Outline, date: DateReader): DraftFeed {
  const feed = load('feedsmith').parseRdfFeed(outline.xml);
  const items = feed.items?.map((item) => ({ ...item, guid: { value: item.rdf?.about } }));
  return feedOf({ ...feed, items }, outline, date);
}

function feedOf(channel: Channel, outline: Outline, date: DateReader): DraftFeed {
  const { atom, dc } = channel;
  return {
    id: atom?.id,
    title: titleOf(channel) ?? '',
    description: channel.description ?? dc?.descriptions?.[0],
    link: channel.link ?? pageAmong(atom?.links),
    feedUrl: selfAmong(atom?.links),
    language: channel.language ?? dc?.languages?.[0] ?? channel.xml?.lang,
    copyright: channel.copyright ?? dc?.rights?.[0],
    logo: channel.image?.url ?? atom?.logo ?? atom?.icon,
    updated: date(channel.lastBuildDate, atom?.updated, channel.pubDate, dc?.dates?.[0]),
    authors: authorsOf(channel, channel.managingEditor && [channel.managingEditor]),
    categories: categoriesOf(channel),
    elements: outline.feed,
    xmlBase: channel.xml?.base,
    items: (channel.items ?? []).map((item) => ({
      ...itemOf(item, date),
      elements: outline.items[Number(item.xml?.id)],
    })),
  };
}

function itemOf(item: Item, date: DateReader): DraftItem {
  const { atom, dc, dcterms, guid } = item;
  return {
    id: guid?.value ?? atom?.id,
    title: titleOf(item),
    link:
      item.link ??
      pageAmong(atom?.links) ??
      (guid?.isPermaLink === false ? undefined : baseAmong(guid?.value)),
    summary: item.description ?? dc?.descriptions?.[0] ?? htmlOf(atom?.summary),
    content: item.content?.encoded ?? htmlOf(atom?.content),
    published: date(item.pubDate, dc?.dates?.[0], atom?.published, dcterms?.issued?.[0]),
    updated: date(atom?.updated, dcterms?.modified?.[0]),
    authors: authorsOf(item, item.authors),
    categories: categoriesOf(item),
    enclosures: item.enclosures?.map(({ url = '', type, length }) => ({ url, type, length })),
    xmlBase: item.xml?.base,
  };
}

/** RSS never said whether a title is text or HTML, and many publishers escape theirs once more. */
function titleOf({ title, dc }: Channel | Item): string | undefined {
  const written = title ?? dc?.titles?.[0];
  return written?.includes('&') ? load('entities').decodeHTMLStrict(written) : written;
}

function authorsOf({ atom, dc }: Channel | Item, own: RssFeed.Person[] = []): FeedAuthor[] {
  const people: FeedAuthor[] = own.map(({ name, email, link }) => ({
    name: email ? name?.replace(/^"([^"]+)"$/, '$1') : name,
    email,
    url: link,
  }));
  // Feeds name one person in both ways. Only a name that `dc:creator` itself repeats is another's.
  const known = new Map(people.map((person) => [person.name ?? person.email, { person, written: '' }]));
  for (const written of dc?.creators ?? []) {
    const person = personOf({ name: written });
    const twin = known.get(person.name ?? person.email);
    if (twin && twin.written !== written) {
      Object.assign(twin.person, { ...person, ...present(twin.person) });
    } else {
      people.push(person);
      known.set(person.name ?? person.email, { person, written });
    }
  }
  return atomAuthors(atom) ?? people;
}

function categoriesOf({ atom, categories, dc }: Channel | Item): FeedCategory[] | undefined {
  const own = categories?.map(({ name = '', domain }) => ({ name, scheme: domain }));
  return atomCategories(atom) ?? own ?? named(dc?.subjects);
}
