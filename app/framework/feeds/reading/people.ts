import type { FeedAuthor } from '../feed.js';
import { htmlToText, walk } from '../markup.js';
import { present } from '../present.js';

// Each at the start of a word, with any brackets around it.
const EMAIL =
  /(?:[<([] ?|(?<!\S))(?:mailto:)?([\p{L}\d][\p{L}\d._%+'-]*@[\p{L}\d.-]+\.\p{L}[\p{L}\d-]+)(?: ?[>)\]])?/giu;
const LINK = /(?:[<([] ?|(?<!\S))(https?:\/\/[^\s<>()[\]]+)(?: ?[>)\]])?/gi;
const PERSON_ELEMENT = /<(name|email|uri|url|link)\b[^<>]*>[^<>]*<\/\1>/gi;
const LONGEST_NAME = 500;

/** An author whose name is free of markup, and of an address that has a field of its own. */
export function personOf(author: FeedAuthor): FeedAuthor {
  if (!author.name || author.name === author.email || author.name === author.url) return author;
  const person = { ...withoutMarkup(author.name), ...present({ email: author.email, url: author.url }) };
  if (person.name.length > LONGEST_NAME) return person;

  let rest = person.name;
  for (const [field, pattern] of [
    ['url', LINK],
    ['email', EMAIL],
  ] as const) {
    const [found, another] = rest.matchAll(pattern);
    // Two addresses are two people's, or say more than one field can.
    if (!found || another || (person[field] ?? found[1]) !== found[1]) continue;
    person[field] = found[1];
    rest = rest.replace(found[0], ' ');
  }
  if (rest === person.name) return person;
  const name = rest
    .replaceAll(/\s+/g, ' ')
    .replaceAll(/^[ ,;:|/-]+|[ ,;:|/-]+$/g, '')
    .replace(/^\(([^()]*)\)$|^"([^"]*)"$/, '$1$2');
  return { ...person, name: name || undefined };
}

function withoutMarkup(name: string): FeedAuthor & { name: string } {
  const tag = /<([a-z]+\d?)[\s>]/i.exec(name)?.[1];
  if (!tag || !name.includes(`</${tag}>`)) return { name };
  const links: string[] = [];
  walk(name, {
    onopentag(element, { href }) {
      if (element === 'a' && href) links.push(href);
    },
  });
  const email = links.find((link) => /^mailto:/i.test(link))?.replaceAll(/^mailto:|\?.*/gi, '');
  const url = links.find((link) => !/^mailto:/i.test(link));
  // Some RSS feeds describe a person as Atom does, and add a job title or a company.
  const own = /<name\b/i.test(name) ? name.match(PERSON_ELEMENT)?.join('') : undefined;
  return { name: htmlToText(own ?? name), email, url };
}
