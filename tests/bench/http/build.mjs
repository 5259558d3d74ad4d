// Compiles servers/ into dist/, and fills the database that the SQLite row reads.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { ROOT, stop } from '../support/command.mjs';

const at = (path) => join(import.meta.dirname, '..', path);
if (!existsSync(at('node_modules/fastify')))
  stop('The peers are not installed. Run: npm ci --prefix tests/bench');
if (!existsSync(join(ROOT, 'dist'))) stop('Plinth is not built. Run: npm run build');

// A `file:` dependency would do the same, but copy the root's dependencies into this package's lock file.
rmSync(at('node_modules/plinth-mvc'), { force: true });
symlinkSync('../../..', at('node_modules/plinth-mvc'));

rmSync(at('dist'), { recursive: true, force: true });
const { status } = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), ['-p', at('servers')], {
  stdio: 'inherit',
});
if (status !== 0) stop('The servers do not compile.');

const { DATABASE, makeArticles } = await import(at('dist/common.js'));
const db = new Sqlite(DATABASE);
db.pragma('journal_mode = WAL');
db.exec('create table articles (id integer primary key, title text, author text, summary text)');
const insert = db.prepare('insert into articles values (:id, :title, :author, :summary)');
db.transaction(() => makeArticles(1000).forEach((article) => insert.run(article)))();
db.close();
