import { randomUUID } from 'node:crypto';
import { openDatabase, sql } from 'plinth-mvc/database';
import { expect, onTestFinished, test } from 'vitest';
import { testDb } from './test-db.js';

test('a user who may not install pg_trgm is told what to ask for, and can go on once it is there', async () => {
  const admin = await testDb();
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await admin.raw`create role ${sql.id(name)} login password 'test'`;
  await admin.raw`create database ${sql.id(name)}`;
  onTestFinished(async () => {
    await admin.raw`drop database ${sql.id(name)}`;
    await admin.raw`drop role ${sql.id(name)}`;
  });
  const open = async (login = {}) => {
    const url = Object.assign(new URL(process.env.TEST_DATABASE_URL!), { pathname: name, ...login });
    const db = await openDatabase({ url: url.href });
    onTestFinished(() => db.dispose());
    return db;
  };
  const [owner, user] = [await open(), await open({ username: name, password: 'test' })];
  await owner.raw`create schema authorization ${sql.id(name)}`;
  await user.createTable('posts').addColumn('title', 'text').execute();

  await expect(user.createTextIndex('posts', ['title'])).rejects.toThrow(
    /permission denied.*create extension pg_trgm/,
  );
  await owner.raw`create extension pg_trgm`;
  await user.createTextIndex('posts', ['title']);
  expect(await user.raw`select indexname from pg_indexes where tablename = 'posts'`).toContainEqual({
    indexname: 'plinthText_posts',
  });
});
