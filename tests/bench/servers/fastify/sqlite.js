import view from '@fastify/view';
import Sqlite from 'better-sqlite3';
import { Eta } from 'eta';
import Fastify from 'fastify';
import { Kysely, SqliteDialect } from 'kysely';
import { address, announce, DATABASE, VIEWS } from '../common.js';

const db = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(DATABASE) }) });

const app = Fastify();
await app.register(view, { engine: { eta: new Eta() }, root: VIEWS, production: true });
app.get('/articles', async (request, reply) => {
  const articles = await db.selectFrom('articles').selectAll().orderBy('id', 'desc').limit(20).execute();
  return reply.viewAsync('articles', { title: 'Articles', articles });
});
announce(await app.listen(address));
