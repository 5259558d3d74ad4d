import { load } from '../../commonjs.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import type { DraftFeed, Reading } from '../draft.js';
import { basesOf } from '../links.js';
import type { DateReader } from './dates.js';
import { fromAtom } from './from-atom.js';
import { fromRdf, fromRss } from './from-rss.js';
import { matchTags } from './match-tags.js';
import { mendXml } from './mend-xml.js';
import { outline } from './outline.js';
import { repairXml, type XmlFormat } from './repair-xml.js';

const READERS = { rss: fromRss, rdf: fromRdf, atom: fromAtom } as const;

/** Reads RSS, RDF or Atom. Any other document gives nothing. */
export function readXml(document: string, url: string | undefined, date: DateReader): Reading | undefined {
  const { text, fault, hidesItems } = matchTags(document);
  const repaired = repairXml(text);
  if (!repaired) return undefined;
  const { format, xml } = repaired;
  try {
    if (hidesItems) throw new Error('items would be lost');
    const written = draftOf(xml, format, date);
    if (!written) return undefined;
    const { location } = basesOf(written, url);
    const better = mendXml(xml, { location, unwrapsCdata: text.includes('![CDATA[') });
    return { format, written, mended: better === xml ? undefined : draftOf(better, format, date) };
  } catch (cause) {
    if (cause instanceof PlinthError) throw cause;
    const { DetectError, ParseError } = load('feedsmith');
    if (cause instanceof DetectError || (cause instanceof ParseError && !fault)) return undefined;
    const problem = fault ?? messageOf((cause as Error).cause ?? cause);
    throw new PlinthError(
      'E_INVALID_FEED',
      `The feed is broken beyond repair: ${problem.replace(/\.?$/, '.')}`,
      { cause },
    );
  }
}

function draftOf(xml: string, format: XmlFormat, date: DateReader): DraftFeed | undefined {
  const parts = outline(xml, format);
  if (!parts.feed) return undefined;
  const feed = READERS[format](parts, date);
  if (feed.items.length < parts.items.length) {
    const count = `only ${feed.items.length} of ${parts.items.length} items can be read`;
    throw new Error(`${count}, as an element is not closed, or is out of place`);
  }
  return { ...feed, namespaces: parts.namespaces };
}
