import { exampleAndRelease, exampleWith } from './example.mjs';
import { memory, startUp, throughput } from './measures.mjs';

export const CONTENDERS = ['plinth', 'bare', 'fastify', 'hono', 'nest', 'adonis', 'express'];

const ORDER = {
  customer: 'Zoë Example',
  note: 'Leave it at the "side" door.',
  gift: false,
  items: [1, 2, 3].map((quantity) => ({ sku: `BOOK-00${quantity}`, quantity, price: 12.5 })),
};
const USER = { paths: ['/users/42'] };
const ARTICLES = { paths: ['/articles'] };
const RESOURCE_PATHS = [0, 101, 202, 303, 404].flatMap((number) =>
  ['', '/42', '/42/profile', '/owners/42'].map((tail) => `/resource-${number}${tail}`),
);

const sides = (app, names) => Object.fromEntries(names.map((name) => [name, `${name}/${app}.js`]));

/** A request of the whole example. `bare` is its limit. */
const example = (title, must, aim, requestFor) => ({
  title,
  measure: throughput,
  sides: { plinth: '', bare: 'bare/example.js', fastify: 'fastify/example.js' },
  setUp: exampleWith(requestFor),
  connections: 50,
  isLoose: true,
  must: { bare: must, fastify: 1 },
  aim: { bare: aim },
});

/** `sides` names files in dist/. `must` and `aim` are Plinth's figure divided by that of the side they name. */
export const ROWS = {
  json: {
    title: 'JSON envelope',
    measure: throughput,
    sides: sides('json', CONTENDERS),
    request: USER,
    must: { fastify: 1, nest: 1.5, adonis: 1.5 },
    aim: { bare: 0.95 },
  },
  echo: {
    title: 'POST of JSON, echoed',
    measure: throughput,
    sides: sides('json', CONTENDERS),
    request: {
      method: 'POST',
      paths: ['/echo'],
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(ORDER),
    },
    must: { fastify: 1 },
    aim: { bare: 0.95 },
  },
  page: {
    title: 'Page of 50 escaped rows',
    measure: throughput,
    sides: sides('page', ['plinth', 'fastify']),
    request: ARTICLES,
    must: { fastify: 1.3 },
    aim: { fastify: 1.5 },
  },
  stack: {
    title: 'JSON, default stack',
    measure: throughput,
    sides: sides('stack', ['plinth', 'bare', 'fastify']),
    request: { ...USER, headers: { Origin: 'https://app.example' } },
    must: { fastify: 1.1 },
    aim: { bare: 0.85 },
  },
  sqlite: {
    title: 'Page of 20 SQLite rows',
    measure: throughput,
    sides: sides('sqlite', ['plinth', 'fastify']),
    request: ARTICLES,
    must: { fastify: 1.2 },
    aim: { fastify: 1.5 },
  },
  translated: {
    title: 'Translated page',
    measure: throughput,
    sides: { plinth: 'plinth/translated.js', 'plinth-plain': 'plinth/untranslated.js' },
    request: { ...ARTICLES, headers: { 'Accept-Language': 'de-DE,de;q=0.9,en;q=0.8', Cookie: 'theme=dark' } },
    extraHeaders: ['content-language', 'vary'],
    must: { 'plinth-plain': 0.9 },
    aim: { 'plinth-plain': 1 },
  },
  start: {
    title: 'Start to first answer',
    measure: startUp,
    sides: sides('json', ['plinth', 'fastify', 'nest']),
    request: USER,
    must: { nest: 0.5 },
    aim: { fastify: 1 },
  },
  memory: {
    title: 'Peak memory under load',
    measure: memory,
    sides: sides('json', ['plinth', 'fastify']),
    request: USER,
    must: { fastify: 1.25 },
    aim: { fastify: 1 },
  },
  routes: {
    title: '2,000 routes, 500 services',
    measure: throughput,
    sides: { plinth: 'plinth/large.js', 'plinth-small': 'plinth/small.js' },
    request: { paths: RESOURCE_PATHS },
    must: { 'plinth-small': 0.9 },
    aim: { 'plinth-small': 1 },
  },
  article: example('The example: /api/articles/1', 0.7, 0.85, () => ({ paths: ['/api/articles/1'] })),
  guest: example('The example: /articles, a guest', 0.42, 0.6, () => ARTICLES),
  member: example('The example: /articles, logged in', 0.38, 0.55, ({ login }) => ({
    ...ARTICLES,
    headers: login,
  })),
  login: example('The example: /login, a new guest', 0.25, 0.5, () => ({ paths: ['/login'] })),
  stylesheet: example('The example: its stylesheet', 0.8, 1, ({ stylesheet }) => ({ paths: [stylesheet] })),
  write: example('The example: a POST with a token', 0.85, 2, ({ newArticle }) => ({
    ...newArticle,
    paths: ['/api/articles'],
  })),
  boot: {
    title: 'The example: start to first answer',
    measure: startUp,
    sides: { plinth: 'today', release: 'release' },
    setUp: exampleAndRelease,
    isLoose: true,
    must: { release: 1.25 },
    aim: {},
  },
};
