import { sql } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { testDb } from './test-db.js';

test.each(['query', 'commit'])(
  'an interruption fails an open transaction at its %s, and no later one',
  async (step) => {
    const db = await testDb();
    await sql`create table notes (body text)`.execute(db);
    const add = (body: string) => sql`insert into notes values (${body})`.execute(db);
    const interruption = new AbortController();
    db.interruptOn(interruption.signal);

    let wentOn = false;
    const open = db.transaction(async () => {
      await add('half');
      interruption.abort(new Error('Stop'));
      if (step === 'query') await db.transaction(() => add('more'));
      wentOn = true;
    });
    await expect(open).rejects.toThrow('Stop');
    expect(wentOn).toBe(step === 'commit');

    await db.transaction(() => add('clean-up'));
    expect((await sql`select body from notes`.execute(db)).rows).toEqual([{ body: 'clean-up' }]);
  },
);
