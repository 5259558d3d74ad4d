import { feedResponse, parseFeed, type Feed, type FeedFormat } from 'plinth-mvc/feeds';
import { expect, test } from 'vitest';
import { serve } from '../harness.js';

const DATE = 'Tue, 05 Mar 2024 09:00:00 GMT';

async function site() {
  const feed: Feed = {
    title: 'Köln',
    items: [{ link: '/1', published: new Date('2024-03-05T09:00:00.5Z') }],
  };
  const { http, url } = await serve((app) =>
    app.router('web', {}, (r) => {
      r.get('/feed/{format}', (request) => feedResponse(feed, request.params.format as FeedFormat, request));
      r.get('/own', (request) => feedResponse(feed, 'rss', request, { cacheControl: 'no-cache' }));
    }),
  );
  return { feed, http, url };
}

test.each([
  ['rss', 'application/rss+xml'],
  ['atom', 'application/atom+xml'],
  ['json', 'application/feed+json'],
])('%s is sent with its type, its date and absolute links', async (format, type) => {
  const { url } = await site();
  const response = await fetch(`${url}/feed/${format}`);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': `${type}; charset=utf-8`,
    'last-modified': DATE,
    'cache-control': 'public, max-age=300',
  });
  expect(parseFeed(await response.arrayBuffer())).toMatchObject({
    format,
    title: 'Köln',
    items: [{ link: `${url}/1` }],
  });
});

test('a client that has the feed gets 304, until it changes', async () => {
  const { http, feed } = await site();
  const { etag } = (await http.get('/feed/rss')).headers;
  const statusFor = async (headers: Record<string, string>) =>
    (await http.get('/feed/rss').set(headers)).status;

  expect(await statusFor({ 'If-None-Match': `"other", W/${etag}` })).toBe(304);
  expect(await statusFor({ 'If-Modified-Since': DATE })).toBe(304);
  expect(await statusFor({ 'If-Modified-Since': DATE.replace('09:', '08:') })).toBe(200);
  expect(await statusFor({ 'If-Modified-Since': 'nonsense' })).toBe(200);
  feed.title = 'Bonn';
  expect(await statusFor({ 'If-None-Match': etag!, 'If-Modified-Since': DATE })).toBe(200);
});

test('Last-Modified is never in the future, and is left out with no date', async () => {
  const { http, feed } = await site();
  feed.updated = new Date('2999-01-01');
  expect(Date.parse((await http.get('/feed/rss')).headers['last-modified']!)).toBeLessThanOrEqual(Date.now());
  Object.assign(feed, { updated: undefined, items: [] });
  expect((await http.get('/feed/atom')).headers).not.toHaveProperty('last-modified');
});

test('a request with credentials is kept out of shared caches, and the header can be set', async () => {
  const { http } = await site();
  expect((await http.get('/feed/rss').set('Cookie', 'a=1')).headers['cache-control']).toBe(
    'private, max-age=300',
  );
  expect((await http.get('/own')).headers['cache-control']).toBe('no-cache');
});
