import fc from 'fast-check';
import { BaseModel, sql } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { testDb } from './test-db.js';

function modelOf(db, table: string) {
  class Model extends BaseModel<any> {
    protected readonly table = table;

    matching(text: string, columns = ['title', 'body']) {
      return this.query().select('id').where(this.contains(columns, text));
    }

    async lacking(text: string) {
      const query = this.query().select('id');
      const rows = await query.where((row) => row.not(this.contains(['title', 'body'], text))).execute();
      return rows.map(({ id }) => id);
    }

    async search(text: string, columns?: string[]) {
      return (await this.matching(text, columns).orderBy('id').execute()).map(({ id }) => id);
    }
  }
  return new Model(db);
}

async function withTable(db, table: string) {
  await db.createTable(table).addColumn('title', 'text').addColumn('body', 'text').execute();
  return modelOf(db, table);
}

async function indexedPosts() {
  const db = await testDb();
  const posts = await withTable(db, 'posts');
  await posts.create({ title: 'Lighthouse', body: null });
  await db.createTextIndex('posts', ['title', 'body']);
  return { db, posts };
}

function planOf(db, query) {
  return db.transaction(async () => {
    if (db.kind === 'sqlite') return JSON.stringify(await query.explain(undefined, sql`query plan`));
    // A table this small would be read whole.
    await db.raw`set local enable_seqscan = off`;
    return JSON.stringify(await query.explain());
  });
}

test('a search uses the index while there is one, and finds rows that are older than it', async () => {
  const { db, posts } = await indexedPosts();
  expect(await planOf(db, posts.matching('ghthou'))).toContain('plinthText_posts');
  expect(await posts.search('GHTHOU')).toEqual([1]);

  await db.dropTextIndex('posts');
  expect(await planOf(db, posts.matching('ghthou'))).not.toContain('plinthText_posts');
  await posts.create({ title: 'Another lighthouse' });
  expect(await posts.search('GHTHOU')).toEqual([1, 2]);
});

test('after any writes, the index finds what reading every row finds', async () => {
  const { db, posts: indexed } = await indexedPosts();
  const plain = await withTable(db, 'plain');
  await plain.create({ title: 'Lighthouse' });
  const unit = fc.constantFrom('a', 'A', 'ü', 'Ü', '"', '%', '_', '\\', ' ', '\n', '*', '東', '😀', 'OR');
  const text = fc.string({ unit, maxLength: 12 });
  const writes = fc.record({
    kind: fc.constantFrom('create', 'create', 'update', 'delete'),
    id: fc.integer({ min: 1, max: 40 }),
    row: fc.record({ title: text, body: fc.option(text) }),
    from: fc.nat(4),
    length: fc.integer({ min: 1, max: 6 }),
  });

  let hits = 0;
  for (const { kind, id, row, from, length } of fc.sample(writes, { seed: 8, numRuns: 200 })) {
    for (const model of [indexed, plain])
      await (kind === 'create' ? model.create(row) : model[kind](id, row));
    const wanted = Array.from(row.title)
      .slice(from, from + length)
      .join('')
      .toUpperCase();
    const found = await plain.search(wanted);
    expect({ wanted, found: await indexed.search(wanted) }).toEqual({ wanted, found });
    if (wanted.length >= 3) hits += found.length;
  }
  expect(hits).toBeGreaterThan(20);
});

test.each([true, false])('spellings that look alike find each other (index: %s)', async (isIndexed) => {
  const db = await testDb();
  const posts = await withTable(db, 'posts');
  const groups = [
    ['10 km/h (max)', '10\u00a0km/h (max)', '10\u202fkm/h\u00a0(max)'],
    ['Über Öl', 'U\u0308ber O\u0308l', 'U\u0308ber\u00a0Öl'],
    ['Müller', 'Mu\u0308ller'],
    ['한국어', '한국어'.normalize('NFD')],
    ['Việt', 'Việt'.normalize('NFD')],
  ];
  const others = ['10_km/h (max)', '10-km/h (max)', '10 km/h max', 'Uber Ol', 'Muller', 'Viet'];
  for (const text of [...groups.flat(), ...others]) await posts.create({ body: `a ${text} z` });
  if (isIndexed) await db.createTextIndex('posts', ['title', 'body']);

  for (const group of groups) {
    const ids = group.map((text) => groups.flat().indexOf(text) + 1);
    for (const text of group.flatMap((each) => [each, each.toUpperCase(), each.toLowerCase()])) {
      expect({ text, found: await posts.search(text) }).toEqual({ text, found: ids });
      expect((await planOf(db, posts.matching(text))).includes('plinthText_posts')).toBe(isIndexed);
    }
  }
});

test('text that is half composed, very long, or full of signs finds itself', async () => {
  const { posts } = await indexedPosts();
  for (const title of ['Viê\u0323t', 'ü '.repeat(100), 'ü '.repeat(4000), '***= ^$.*+?()[]{}|\\d (?i)']) {
    const { id } = await posts.create({ title });
    expect(await posts.search(title)).toEqual([id]);
  }
});

test('a write that is rolled back leaves the index as it was', async () => {
  const { db, posts } = await indexedPosts();
  const failing = db.transaction(async () => {
    await posts.update(1, { title: 'Harbour' });
    expect(await posts.search('harbour')).toEqual([1]);
    throw new Error('undone');
  });
  await expect(failing).rejects.toThrow('undone');
  expect([await posts.search('lighthouse'), await posts.search('harbour')]).toEqual([[1], []]);
});

test('a new column is searched rightly, also under the name of an indexed one', async () => {
  const { db, posts } = await indexedPosts();
  await db.schema.alterTable('posts').renameColumn('body', 'draft').execute();
  await db.schema.alterTable('posts').addColumn('body', 'text').execute();
  await posts.create({ body: 'Harbour', draft: 'Pier' });
  expect([await posts.search('harbour'), await posts.search('pier', ['draft'])]).toEqual([[2], [2]]);
});

test('a table that is made anew is searched rightly, and can be indexed again', async () => {
  const { db } = await indexedPosts();
  await db.schema.dropTable('posts').execute();
  const posts = await withTable(db, 'posts');
  await posts.create({ title: 'Harbour' });
  expect(await posts.search('harbour')).toEqual([1]);

  await db.createTextIndex('posts', ['title', 'body']);
  expect([await posts.search('harbour'), await posts.search('lighthouse')]).toEqual([[1], []]);
});

test('a table that is renamed keeps its index, which is dropped under the new name', async () => {
  const { db } = await indexedPosts();
  await db.schema.alterTable('posts').renameTo('notes').execute();
  const notes = modelOf(db, 'notes');
  await notes.create({ title: 'Another lighthouse' });
  expect(await planOf(db, notes.matching('ghthou'))).toContain('plinthText_');
  expect(await notes.search('ghthou')).toEqual([1, 2]);

  await db.dropTextIndex('notes');
  expect(await planOf(db, notes.matching('ghthou'))).not.toContain('plinthText_');
  await db.schema.alterTable('notes').dropColumn('body').execute();
});

test.each(['posts_content', 'posts_data', 'posts_config'])(
  '%s can be indexed beside posts',
  async (table) => {
    const { db, posts } = await indexedPosts();
    const other = await withTable(db, table);
    await db.createTextIndex(table, ['title', 'body']);
    await other.create({ title: 'Harbour' });
    expect([await other.search('harbour'), await posts.search('lighthouse')]).toEqual([[1], [1]]);
  },
);

test('a null does not contain the text, with the index or without', async () => {
  const { db, posts } = await indexedPosts();
  expect([await posts.lacking('harbour'), await posts.lacking('light')]).toEqual([[1], []]);
  await db.dropTextIndex('posts');
  expect([await posts.lacking('harbour'), await posts.lacking('light')]).toEqual([[1], []]);
});

test('a table whose id is text is refused on SQLite, and not left to fail at its first row', async () => {
  const db = await testDb();
  await db.raw`create table tags (id text primary key, title text)`;
  const outcome = await db.createTextIndex('tags', ['title']).then(() => 'indexed', String);
  expect(outcome).toMatch(db.kind === 'sqlite' ? /tags.*integer/ : /^indexed$/);
  await db.raw`insert into tags values ('sea', 'Harbour')`;
  expect(await modelOf(db, 'tags').search('harbour', ['title'])).toEqual(['sea']);
});

test('a column that does not exist is named, and the earlier index stays', async () => {
  const { db, posts } = await indexedPosts();
  await expect(db.createTextIndex('posts', ['titel'])).rejects.toThrow('titel');
  expect(await planOf(db, posts.matching('ghthou'))).toContain('plinthText_posts');
});
