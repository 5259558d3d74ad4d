import { createHash } from 'node:crypto';
import type { DraftFeed, DraftItem } from './draft.js';
import { baseAmong, basesOf, resolveLink, within } from './links.js';

// Users store these ids, so a feed must give the same ones in every release.

export function feedIdOf(feed: DraftFeed, url: string | undefined): string {
  const { base } = basesOf(feed, url);
  return (
    feed.id ||
    (baseAmong(resolveLink(feed.feedUrl, base), resolveLink(feed.link, base)) ?? hashOf(feed.title))
  );
}

/** Each item's own id, else its link, else a hash of its text. */
export function itemIdsOf(feed: DraftFeed, url: string | undefined): string[] {
  const { base } = basesOf(feed, url);
  // Some feeds link every item to the same page, which then identifies none of them.
  const uses = tally(feed.items.map(({ link }) => link));
  return feed.items.map(
    (item) =>
      item.id ||
      (uses.get(item.link) === 1 && resolveLink(item.link, within(item.xmlBase, base) ?? base)) ||
      hashOf(textOf(item)),
  );
}

/**
 * `ids`, with another for each item that shares its own. It rests on the least that sets the item apart, and
 * not on its place, so that it lasts while the feed changes around it.
 */
export function distinctIds(ids: readonly string[], items: readonly DraftItem[]): string[] {
  const uses = tally(ids);
  const choices = ids.map((id, at) => (uses.get(id) === 1 ? [id] : choicesFor(id, items[at]!)));
  // Copies that agree in everything count as one item here, and are numbered below.
  const takers = tally([...new Map(choices.map((own) => [own.at(-1), own])).values()].flat());
  const copies = new Map<string, number>();
  return choices.map((own) => {
    const id = own.find((choice) => takers.get(choice) === 1) ?? own.at(-1)!;
    const earlier = copies.get(id) ?? 0;
    copies.set(id, earlier + 1);
    return earlier === 0 ? id : hashOf([id, earlier]);
  });
}

function choicesFor(id: string, item: DraftItem): string[] {
  const { link, updated, authors, categories } = item;
  const names = [authors, categories].map((list = []) => list.map(({ name }) => name));
  const traits = [...(link ? [link] : []), textOf(item), [textOf(item), updated, names]];
  return [id, ...traits.map((trait) => hashOf([id, trait]))];
}

function textOf(item: DraftItem): unknown[] {
  return [item.title, item.link, item.summary, item.content, item.enclosures?.[0]?.url, item.published];
}

function tally<T>(values: readonly T[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function hashOf(value: unknown): string {
  return `urn:sha256:${createHash('sha256').update(JSON.stringify(value)).digest('hex')}`;
}
