// The example's measured routes, as an app on Fastify and its usual plugins would have them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import cookie from '@fastify/cookie';
import cors from '@fastify/cors';
import csrf from '@fastify/csrf-protection';
import helmet from '@fastify/helmet';
import session from '@fastify/session';
import files from '@fastify/static';
import view from '@fastify/view';
import { Eta } from 'eta';
import Fastify from 'fastify';
import { Kysely, SqliteDialect } from 'kysely';
import { address, announce, envelope, VIEWS } from '../common.js';
import { FASTIFY_LOGIN, openExample } from '../example-data.js';
import { HELMET } from './helmet-options.js';

const PUBLIC = join(VIEWS, '../../../../public');
const PER_PAGE = 10;
const [text, number] = [{ type: 'string' }, { type: 'integer' }];
const ARTICLE = {
  type: 'object',
  properties: {
    status: text,
    data: {
      type: 'object',
      properties: {
        id: number,
        title: text,
        body: text,
        cover: { type: ['string', 'null'] },
        authorId: number,
        version: number,
        createdAt: text,
        updatedAt: text,
      },
    },
    messages: { type: 'array' },
  },
};
const INPUT = {
  type: 'object',
  required: ['title', 'body'],
  properties: {
    title: { ...text, minLength: 1, maxLength: 200 },
    body: { ...text, minLength: 1, maxLength: 100_000 },
  },
};

const database = openExample();
database.exec('create table sessions (id text primary key, data text)');
database
  .prepare('insert into sessions values (?, ?)')
  .run(FASTIFY_LOGIN.id, JSON.stringify({ userId: 1, cookie: {} }));
const db = new Kysely({ dialect: new SqliteDialect({ database }) });
const find = (table, column, value) =>
  db.selectFrom(table).selectAll().where(column, '=', value).executeTakeFirst();
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

const app = Fastify();
await app.register(helmet, HELMET);
await app.register(cors, { origin: false });
await app.register(files, { root: PUBLIC, maxAge: '1y', immutable: true });
await app.register(api, { prefix: '/api' });
await app.register(pages);
announce(await app.listen(address));

async function api(scope) {
  scope.get(
    '/articles/:id',
    { schema: { params: { type: 'object', properties: { id: number } }, response: { 200: ARTICLE } } },
    async (request, reply) => {
      const article = await find('articles', 'id', request.params.id);
      reply.header('ETag', `"${article.version}"`);
      return envelope(article);
    },
  );
  scope.post('/articles', { schema: { body: INPUT, response: { 201: ARTICLE } } }, async (request, reply) => {
    const token = await find('plinthTokens', 'digest', digest(request.headers.authorization.slice(7)));
    const user = await find('users', 'id', token.userId);
    const now = new Date().toISOString();
    const values = {
      title: request.body.title,
      body: request.body.body,
      authorId: user.id,
      createdAt: now,
      updatedAt: now,
    };
    const article = await db.insertInto('articles').values(values).returningAll().executeTakeFirst();
    reply.code(201).headers({ ETag: `"${article.version}"`, Location: `/api/articles/${article.id}` });
    return envelope(article);
  });
}

/** Its texts are written in its views, which spares it the example's translating. */
async function pages(scope) {
  const store = {
    get: (id, done) =>
      void find('sessions', 'id', id).then((row) => done(null, row && JSON.parse(row.data)), done),
    set: (_id, _data, done) => done(new Error('No measured request changes its session.')),
    destroy: (_id, done) => done(new Error('No measured request ends its session.')),
    compareAndSet: (...given) => given.at(-1)(new Error('No measured request changes its session.')),
  };
  const asset = (name) => `/${name}?v=${digest(readFileSync(join(PUBLIC, name))).slice(0, 12)}`;
  const dates = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' });
  const defaultContext = { icon: asset('favicon.svg'), styles: asset('app.css'), dates };
  await scope.register(cookie);
  await scope.register(session, {
    secret: FASTIFY_LOGIN.secret,
    store,
    saveUninitialized: false,
    rolling: false,
  });
  await scope.register(csrf);
  await scope.register(view, {
    engine: { eta: new Eta() },
    root: join(VIEWS, '../fastify/views'),
    production: true,
    defaultContext,
  });
  scope.addHook('preHandler', async ({ session: { userId } }, reply) => {
    const user = userId && (await find('users', 'id', userId));
    reply.locals = { user, csrfToken: () => reply.generateCsrf() };
  });

  scope.get('/login', (_, reply) => reply.viewAsync('login'));
  scope.get(
    '/articles',
    {
      schema: {
        querystring: { type: 'object', properties: { page: { ...number, minimum: 1, default: 1 } } },
      },
    },
    async ({ query: { page } }, reply) => {
      const { total } = await db
        .selectFrom('articles')
        .select(db.fn.countAll().as('total'))
        .executeTakeFirst();
      const articles = await db
        .selectFrom('articles')
        .leftJoin('users', 'users.id', 'authorId')
        .selectAll('articles')
        .select('users.name as author')
        .orderBy('articles.createdAt', 'desc')
        .orderBy('articles.id', 'desc')
        .limit(PER_PAGE)
        .offset((page - 1) * PER_PAGE)
        .execute();
      return reply.viewAsync('articles', { articles, page, last: Math.ceil(total / PER_PAGE) });
    },
  );
}
