import { setTimeout } from 'node:timers/promises';
import { ServerRequest } from 'plinth-mvc';
import { expect, test, vi } from 'vitest';
import { instance, until, upTo } from './instance.js';

test('a stream starts after Last-Event-ID, else after ?after=, else now', async () => {
  const { live, db, follow } = await instance({ pollEvery: 3600 });
  await live.publish('news', 1);
  const position = await live.position('news');
  await db.transaction(async () => {
    for (const number of upTo(60).slice(1)) await live.publish('news', number);
  });
  await (await follow(`/news?after=${position}`)).receives(...upTo(60).slice(1));
  await (await follow(`/news?after=${position}`, '58')).receives(59, 60);

  const fresh = await follow('/news');
  expect(fresh.ready.id).toBe(60);
  await live.publish('news', 61);
  await fresh.receives(61);
});

test('a position that makes no sense gets a reset, and then what is new', async () => {
  const { live, follow } = await instance();
  await live.publish('news', 1);
  const queries = ['=2', '=-1', '=0.5', '=abc', '=', `=${'9'.repeat(30)}`, '[]=0'];
  const followers = await Promise.all(queries.map((query) => follow(`/news?after${query}`)));
  followers.push(await follow('/news?after=0', 'abc'));
  for (const { events } of followers)
    await until(() => expect(events).toMatchObject([{ event: 'live:reset', id: 1 }]));
  await live.publish('news', 2);
  for (const follower of followers) await follower.receives(null, 2);
});

test('a stream ends by itself, so that the guard is asked again', async () => {
  const { follow, guard, http } = await instance({ reconnectAfter: 0.1 });
  const follower = await follow('/news');
  guard.isOpen = false;
  await follower.ends();
  expect((await http.get('/news')).status).toBe(403);
});

test('followers share one query, and there is none while nobody follows', async () => {
  const { live, db, follow } = await instance();
  const queries = vi.spyOn(db, 'raw');
  await setTimeout(100);
  expect(queries).not.toHaveBeenCalled();

  const followers = await Promise.all(upTo(20).map((number) => follow(`/news-${number % 10}`)));
  await db.transaction(async () => {
    for (const number of upTo(10)) await live.publish(`news-${number % 10}`, number % 10);
  });
  for (const [index, follower] of followers.entries()) await follower.receives((index + 1) % 10);
  const answers = await Promise.all(queries.mock.results.map(({ value }) => value));
  expect(answers.filter((rows) => rows.some((row: any) => row.json))).toMatchObject([{ length: 10 }]);

  for (const { response } of followers) response.destroy();
  await until(async () => {
    queries.mockClear();
    await setTimeout(200);
    expect(queries).not.toHaveBeenCalled();
  });
});

test('more channels than one query takes are all served', async () => {
  const { live, db, app } = await instance({ pollEvery: 3600 });
  const channels = upTo(250).map((number) => `news-${number}`);
  await db.transaction(async () => {
    for (const channel of channels) await live.publish(channel, channel);
  });
  const texts = channels.map(async (channel) => {
    const response = await app.handle(new ServerRequest('GET', `/${channel}?after=0`));
    for await (const chunk of response.getBody().stream()) {
      const data = /news-\d+/.exec(String(chunk));
      if (data) return data[0];
    }
    return undefined;
  });
  expect(await Promise.all(texts)).toEqual(channels);
});

test('nothing is read ahead for a slow follower, which holds nobody up and loses nothing', async () => {
  const { live, db, app, follow } = await instance();
  await db.transaction(async () => {
    for (const _ of upTo(100)) await live.publish('news', 'x'.repeat(20_000));
  });
  const queries = vi.spyOn(db, 'raw');
  const slow = (await app.handle(new ServerRequest('GET', '/news?after=0'))).getBody().stream();
  await until(() => expect(queries).toHaveBeenCalled());
  await setTimeout(200);
  expect(queries).toHaveBeenCalledOnce();
  expect(await queries.mock.results[0]!.value).toHaveLength(25);

  const quick = await follow('/news?after=0');
  await until(() => expect(quick.events.length).toBe(100));
  let text = '';
  for await (const chunk of slow) if ((text += chunk).includes('id: 100\n')) break;
  expect(text.match(/(?<=^id: )\d+/gm)!.map(Number)).toEqual([0, ...upTo(100)]);
});

test('a shutdown ends the streams in good order, and the polling', async () => {
  const { app, db, logs, follow } = await instance();
  const follower = await follow('/news');
  await app.close();
  await follower.ends();
  const queries = vi.spyOn(db, 'raw');
  await setTimeout(100);
  expect(queries).not.toHaveBeenCalled();
  expect(logs.filter(({ msg }) => /cut off|Live|dispose/.test(msg))).toEqual([]);
});
