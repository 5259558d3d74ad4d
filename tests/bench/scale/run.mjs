// Times the example app's pages at two sizes of its database. docs/performance.md describes the method.
import { statSync } from 'node:fs';
import { describeMachine, readOptions, temporaryFolder } from '../support/command.mjs';
import { splitCores } from '../support/cores.mjs';
import { format } from '../support/figures.mjs';
import { compareSizes } from '../support/growth.mjs';
import { databaseIn, startExample } from '../support/server.mjs';
import { fill, RARITY } from './articles.mjs';

const PER_PAGE = 10;

const search = (text, total) => ({
  path: `/search?q=${encodeURIComponent(text)}`,
  shows: `>${total.toLocaleString('en')} result`,
});

/** For a number of articles: what to ask, and a text that the right answer has. */
const PAGES = {
  'List, first page': ({ size }) => ({ path: '/articles', shows: `Article ${size}:` }),
  'List, last page': ({ size }) => ({
    path: `/articles?page=${Math.ceil(size / PER_PAGE)}`,
    shows: 'Article 1:',
  }),
  'Search, a hit': ({ size }) => search('lighthouse', Math.floor(size / RARITY)),
  'Search, a miss': () => search('zeppelin', 0),
  'Search, non-ASCII': ({ size }) => search('übersicht', Math.ceil(size / RARITY)),
  'Search, in every article': ({ size }) => search('article', size),
  'Search, two letters': () => search('qx', 0),
  'Search, two non-ASCII letters': () => search('äö', 0),
  Feed: ({ size }) => ({ path: '/feed.rss', shows: `Article ${size}:` }),
};

const { small, large, rounds } = readOptions({ small: 10_000, large: 100_000, rounds: 21 });
const core = splitCores();
console.log(
  `${describeMachine()}\nMilliseconds for one request: the median of ${rounds} rounds (lowest to highest)`,
);

const sides = [];
for (const size of [small, large]) {
  const folder = temporaryFolder();
  const began = performance.now();
  await fill(databaseIn(folder), size);
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  const megabytes = Math.round(statSync(databaseIn(folder).replace('sqlite:', '')).size / 1e6);
  console.log(`${format(size)} articles were written in ${seconds} s, and take ${megabytes} MB.`);
  sides.push({ size, server: await startExample(folder, { core, onLine: console.log }) });
}

await compareSizes(sides, PAGES, { rounds, rows: 'articles' });
await Promise.all(sides.map(({ server }) => server.stop()));
