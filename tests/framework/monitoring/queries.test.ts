import { defaultMiddleware, provide, RequestLog } from 'plinth-mvc';
import { Database, openDatabase, sql } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { withoutLiterals } from '../../../app/framework/logging/query-log.js';
import { newDatabase } from '../database/test-db.js';
import { serve } from '../harness.js';

const HERE = /^tests\/framework\/monitoring\/queries\.test\.ts:\d+$/;

async function start({ debug = false, slowQuery = 60_000 }) {
  const url = await newDatabase();
  return serve(
    (app) =>
      app.get('/rows/{count:int}', async ({ params: { count } }, { container }) => {
        const db = container.resolve(Database);
        for (let id = 0; id < Number(count); id++)
          await db.raw`select ${`Row ${id}`} as a, ${sql.lit('Text')} as b`;
      }),
    {
      debug,
      middleware: [RequestLog, ...defaultMiddleware()],
      providers: [provide(Database, { useFactory: () => openDatabase({ url, slowQuery }) })],
    },
  );
}

test('a slow query is logged with its place, and without its values', async () => {
  const { http, logs } = await start({ slowQuery: 0 });
  await http.get('/rows/1');
  expect(logs).toMatchObject([
    {
      msg: 'A query was slow',
      sql: expect.stringMatching(/^select (?:\?|\$1) as a, \? as b$/),
      at: expect.stringMatching(HERE),
    },
    { msg: 'Request' },
  ]);
  await expect(start({ slowQuery: Number.NaN })).rejects.toThrow('slowQuery is NaN');
});

test("in development, a request's line counts its own queries, and a repeated one gets one warning", async () => {
  const { http, logs } = await start({ debug: true });
  await Promise.all([0, 4, 12].map((count) => http.get(`/rows/${count}`)));
  const lines = logs
    .filter(({ path }) => path)
    .map(({ path, queries, queryMs }) => `${path} ${queries} ${typeof queryMs}`);
  expect(lines.toSorted()).toEqual(['/rows/0 0 number', '/rows/12 12 number', '/rows/4 4 number']);
  expect(logs.filter(({ sql: text }) => text)).toMatchObject([
    { msg: expect.stringContaining('is repeated'), at: expect.stringMatching(HERE) },
  ]);
});

test('in production, nothing is counted', async () => {
  const { http, logs } = await start({});
  await http.get('/rows/12');
  expect(logs).toEqual([expect.not.objectContaining({ queries: expect.anything() })]);
});

test.each([
  [`select "a1's", $1, t2.b, 0x1F, 1.5e3, 'it''s'`, `select "a1's", $1, t2.b, ?, ?, ?`],
  [`select a -- Ada's\nwhere b = 'Ada' /* Ada's */`, 'select a ?\nwhere b = ? ?'],
  [`select $$Ada$$, $q$ $$ Ada $q$, E'it\\'s Ada', 'a\\', b`, 'select ?, ?, ?, ?, b'],
  [`select '${'Ada'.repeat(4e6)}'`, 'select ?'],
])('no kind of literal is logged (%#)', (text, logged) => {
  expect(withoutLiterals(text)).toBe(logged);
});
