import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { relayTo } from '../database/relay.js';
import { newDatabase, withSetting } from '../database/test-db.js';
import { instance, until, upTo } from './instance.js';

async function behindRelay(options = {}) {
  const database = await newDatabase();
  const relay = await relayTo(database);
  return { database, relay, ...(await instance({ database: relay.url, ...options })) };
}

test('an outage ends no stream, loses nothing, and is logged once', async () => {
  const { database, relay, follow, logs } = await behindRelay();
  const { live } = await instance({ database });
  const complaints = () => logs.filter(({ msg }) => msg.startsWith('Live updates cannot be read'));
  const early = await follow('/news');
  relay.setUp(false);
  await until(() => expect(complaints()).toHaveLength(1));
  await live.publish('news', 'meanwhile');
  const late = await follow('/news', '0');
  await setTimeout(100);
  relay.setUp(true);
  await early.receives('meanwhile');
  await late.receives('meanwhile');
  expect(complaints()).toHaveLength(1);
});

test("a stream whose time is up outlasts an outage, in which the route's guard would fail", async () => {
  const { relay, follow } = await behindRelay({ reconnectAfter: 0.05 });
  relay.setUp(false);
  const follower = await follow('/news?after=0');
  await setTimeout(200);
  expect(follower.response.complete).toBe(false);
  relay.setUp(true);
  await follower.ends();
});

test('an open transaction holds up the publishers of its own channel alone', async () => {
  const database = await newDatabase();
  const [one, two] = [await instance({ database }), await instance({ database })];
  const [news, other] = [await two.follow('/news'), await two.follow('/other')];
  let second;
  await one.db.transaction(async () => {
    await one.live.publish('news', 'first');
    second = two.live.publish('news', 'second');
    await two.live.publish('other', 'free');
    await other.receives('free');
    expect(news.events).toEqual([]);
  });
  await second;
  await news.receives('first', 'second');
});

test('publishers take turns where the default isolation is serializable', async () => {
  const database = withSetting(await newDatabase(), 'default_transaction_isolation=serializable');
  const { live } = await instance({ database });
  await Promise.all(upTo(20).map((number) => live.publish('news', number)));
  expect(await live.history('news')).toHaveLength(20);
});
