import { setTimeout } from 'node:timers/promises';
import { injectable, provide } from 'plinth-mvc';
import { Live, provideLive } from 'plinth-mvc/live';
import { expect, test } from 'vitest';
import { boot } from '../harness.js';
import { instance, sharedDatabase, until, upTo } from './instance.js';

test("a follower gets its channel's events and no others, without waiting for a poll", async () => {
  const { live, db, follow } = await instance({ pollEvery: 3600 });
  const follower = await follow('/news');
  await live.publish('other', 'secret');
  await live.publish('news', { done: 1n }, { event: 'progress' });
  await follower.receives('{"done":"1"}');
  await db.transaction(() => live.publish('news', 'text').then(() => setTimeout(50)));
  await follower.receives('{"done":"1"}', 'text');
  expect(follower.events).toMatchObject([
    { id: 1, event: 'progress' },
    { id: 2, event: 'message' },
  ]);
  expect(await live.history('news')).toEqual([
    { position: 1, event: 'progress', data: { done: '1' } },
    { position: 2, event: 'message', data: 'text' },
  ]);
});

test('nothing is sent before the commit, or for a rollback', async () => {
  const { live, db, follow } = await instance();
  const follower = await follow('/news');
  const undone = () =>
    db.transaction(async () => {
      await live.publish('news', 'undone');
      await setTimeout(60);
      throw new Error('No');
    });
  await expect(undone()).rejects.toThrow('No');
  await db.transaction(async () => {
    await live.publish('news', 'first');
    await expect(undone()).rejects.toThrow('No');
    await live.publish('news', 'second');
    expect(follower.events).toEqual([]);
  });
  await follower.receives('first', 'second');
  expect(await live.position('news')).toBe(2);
});

test('publishers in long transactions on two instances reach each follower once, in one order', async () => {
  const database = await sharedDatabase();
  const both = [await instance({ database }), await instance({ database })];
  const followers = await Promise.all(both.map(({ follow }) => follow('/news')));
  await Promise.all(
    upTo(8).map(async (publisher) => {
      const { live, db } = both[publisher % 2]!;
      for (const round of upTo(5)) {
        await db.transaction(async () => {
          await live.publish('news', (publisher - 1) * 5 + round);
          await setTimeout((publisher * round * 7) % 20);
        });
      }
    }),
  );
  const order = (await both[0]!.live.history('news')).map(({ data }) => Number(data));
  expect(order.toSorted((a, b) => a - b)).toEqual(upTo(40));
  for (const follower of followers) await follower.receives(...order);
});

test("users' text stays text, in data and in a channel's name", async () => {
  const { live, follow } = await instance();
  const channel = `Zoë's "list"; -- 🙂`;
  const texts = ['a\n\nevent: live:reset\nid: 99\ndata: b', '"quoted"', ' \0🙂', ''];
  const follower = await follow(`/${encodeURIComponent(channel)}`);
  for (const text of texts) await live.publish(channel, text);
  await live.publish(channel, ['a\r\nb']);
  await follower.receives(...texts, String.raw`["a\r\nb"]`);
  expect(follower.events.map(({ event, id }) => [event, id])).toEqual(upTo(5).map((id) => ['message', id]));
});

test('a bad name or too much data is refused with its cause, and nothing is stored', async () => {
  const { live } = await instance();
  for (const channel of ['', 'a\nb', 'a\0', '\ud800', 'x'.repeat(201), 7 as never]) {
    await expect(live.publish(channel, 1)).rejects.toThrow('E_INVALID_CHANNEL');
    await expect(live.position(channel)).rejects.toThrow('E_INVALID_CHANNEL');
  }
  for (const event of ['', 'a\n', 'open', 'error', 'live:reset'])
    await expect(live.publish('news', 1, { event })).rejects.toThrow('cannot name an event');
  await expect(live.publish('news', 1, 'progress' as never)).rejects.toThrow("{ event: 'progress' }");
  await expect(live.publish('news', 'é'.repeat(32_768))).rejects.toThrow('is 65538 bytes');
  expect(await live.position('news')).toBe(0);
  expect(() => provideLive({ keepFor: 0 })).toThrow('keepFor is 0');
});

test('an app without the provider is told which it lacks', async () => {
  @injectable()
  class Newsroom {
    constructor(readonly live: Live) {}
  }
  const providers = [provide(Newsroom, { useClass: Newsroom, lifetime: 'singleton' })];
  await expect(boot(() => {}, { providers })).rejects.toThrow('provideLive()');
});

test('old events are deleted, their positions are not used again, and who missed them is reset', async () => {
  const database = await sharedDatabase();
  const brief = await instance({ database, keepFor: 0.001 });
  for (const number of upTo(2)) await brief.live.publish('news', number);
  await setTimeout(5);
  const { live, follow } = await instance({ database });
  await live.publish('other', 'sweeps');
  await until(async () => expect(await live.history('news')).toEqual([]));

  const [behind, current] = [await follow('/news?after=1'), await follow('/news?after=2')];
  await behind.receives(null);
  await live.publish('news', 3);
  await current.receives(3);
  await behind.receives(null, 3);
  expect(behind.events).toMatchObject([{ event: 'live:reset', id: 2 }, { id: 3 }]);

  const late = await follow('/news?after=0');
  await until(() => expect(late.events).toMatchObject([{ event: 'live:reset', id: 3 }]));
});
