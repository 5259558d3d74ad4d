/** The prefixes that need no declaration, and under which these namespaces are read whatever a feed calls them. */
export const KNOWN_NAMESPACES: Readonly<Record<string, string>> = Object.freeze({
  atom: 'http://www.w3.org/2005/Atom',
  content: 'http://purl.org/rss/1.0/modules/content/',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  georss: 'http://www.georss.org/georss',
  googleplay: 'http://www.google.com/schemas/play-podcasts/1.0',
  itunes: 'http://www.itunes.com/dtds/podcast-1.0.dtd',
  media: 'http://search.yahoo.com/mrss/',
  podcast: 'https://podcastindex.org/namespace/1.0',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  slash: 'http://purl.org/rss/1.0/modules/slash/',
  sy: 'http://purl.org/rss/1.0/modules/syndication/',
  thr: 'http://purl.org/syndication/thread/1.0',
  wfw: 'http://wellformedweb.org/CommentAPI/',
  yt: 'http://www.youtube.com/xml/schemas/2015',
});

const PREFIXES: ReadonlyMap<string, string> = new Map(
  Object.entries(KNOWN_NAMESPACES).map(([prefix, uri]) => [essenceOf(uri), prefix]),
);

export function knownPrefixOf(uri: string): string | undefined {
  return PREFIXES.get(essenceOf(uri));
}

/** Feeds vary a namespace's scheme, letter case and last slash. */
function essenceOf(uri: string): string {
  return uri.toLowerCase().replaceAll(/^https?:|\/$/g, '');
}
