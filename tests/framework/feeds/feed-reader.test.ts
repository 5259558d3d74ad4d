import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { Controller, createLogger, Get, HttpResponse } from 'plinth-mvc';
import { FakeClient, FetchClient, type HttpClient } from 'plinth-mvc/client';
import { FeedReader, feedResponse } from 'plinth-mvc/feeds';
import { describe, expect, test } from 'vitest';
import { remote } from '../client/remote.js';
import { serve } from '../harness.js';
import { rss } from './samples.js';

function readerWith(client: HttpClient = new FetchClient()) {
  const logs: any[] = [];
  const logger = createLogger({ destination: { write: (line) => logs.push(JSON.parse(line)) } });
  return { logs, reader: new FeedReader(client, logger) };
}

describe('read', () => {
  const items = [
    { id: 'new', published: new Date('2024-03-05') },
    { id: 'old', published: new Date('2024-03-01') },
    { id: 'undated' },
  ];
  const publisher = () =>
    serve((app) =>
      app.router('web', {}, (r) =>
        r.get('/', (request) => feedResponse({ title: 'Tides', items }, 'atom', request)),
      ),
    );

  test('a gzip file is read, within maxSize', async () => {
    const { url } = await remote((response) => response.end(gzipSync(rss(' '.repeat(5000)))));
    const { reader } = readerWith();
    expect((await reader.read(url)).feed?.items).toHaveLength(1);
    await expect(reader.read(url, { maxSize: 4096 })).rejects.toThrow('maxSize');
  });

  test('either validator from the last read brings a 304, and is handed on', async () => {
    const [{ url }, { reader }] = [await publisher(), readerWith()];
    const { feed, etag, lastModified } = await reader.read(url);
    expect(feed?.items).toHaveLength(3);
    expect(await reader.read(url, { etag })).toEqual({ url, modified: false, etag, lastModified });
    expect((await reader.read(url, { lastModified })).modified).toBe(false);

    const bare = await remote((response) => response.writeHead(304).end());
    expect(await reader.read(bare.url, { etag })).toEqual({ url: bare.url, modified: false, etag });
    await expect(reader.read(bare.url)).rejects.toMatchObject({ status: 304 });
  });

  test('since keeps newer items, and those with no date', async () => {
    const [{ url }, { reader }] = [await publisher(), readerWith()];
    const { feed } = await reader.read(url, { since: new Date('2024-03-01') });
    expect(feed?.items.map(({ id }) => id)).toEqual(['new', 'undated']);
    await expect(reader.read(url, { since: new Date('soon') })).rejects.toThrow('since is "Invalid Date"');
  });

  test("the response's charset and final address count, and its password stays out of links", async () => {
    const body = iconv.encode(
      rss('<title>Привет</title><link>1</link><pubDate>2024-03-05 12:00</pubDate>'),
      'koi8-r',
    );
    const { url } = await remote((response, request) =>
      request.url === '/'
        ? response.writeHead(301, { Location: '/news/feed' }).end()
        : response.setHeader('Content-Type', 'text/xml; charset=KOI8-R').end(body),
    );
    const result = await readerWith().reader.read(url.replace('//', '//ann:hunter2@'), {
      timezone: '+03:00',
    });
    expect(result.url).toMatch(/\/news\/feed$/);
    expect(result.feed?.items).toMatchObject([
      { title: 'Привет', link: `${url}/news/1`, published: new Date('2024-03-05T09:00Z') },
    ]);
  });

  test('it is injected with no provider', async () => {
    const { url } = await publisher();
    @Controller()
    class NewsController {
      constructor(private readonly reader: FeedReader) {}

      @Get('/news')
      async index() {
        return (await this.reader.read(url)).feed?.title;
      }
    }
    const { http } = await serve((app) => app.router('web', {}, (r) => r.controller(NewsController)));
    expect((await http.get('/news')).body.data).toBe('Tides');
  });
});

describe('readMany', () => {
  test('each feed gets its result or its error, in order', async () => {
    const { url } = await remote((response, request) => {
      if (request.headers['if-none-match']) response.writeHead(304).end();
      else if (request.url.startsWith('/gone')) response.writeHead(410).end();
      else response.end(request.url === '/page' ? '<html>' : rss(''));
    });
    const { reader, logs } = readerWith();
    const sources = [`${url}/gone?key=hunter2`, url, `${url}/page`, { url, etag: '"1"' }, 'http://no feed'];
    expect(await reader.readMany(sources)).toMatchObject([
      { url: sources[0], error: { status: 410 } },
      { result: { feed: { title: 'Harbour news' } } },
      { error: { code: 'E_NOT_A_FEED' } },
      { result: { modified: false } },
      { error: { code: 'E_INVALID_URI' } },
    ]);
    expect(logs).toHaveLength(3);
    expect(JSON.stringify(logs)).not.toContain('hunter2');
  });

  test('no more than `concurrency` are under way at once', async () => {
    let [running, most] = [0, 0];
    const fake = new FakeClient().on('GET', /./, async () => {
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
      return HttpResponse.text(rss(''));
    });
    const { reader } = readerWith(fake);
    await reader.readMany(Array(10).fill('/feed'), { concurrency: 3 });
    expect([most, fake.requests.length]).toEqual([3, 10]);
    await expect(reader.readMany([], { concurrency: 0 })).rejects.toThrow('concurrency is 0');
  });
});

describe('discover', () => {
  const discover = async (body: string | Buffer) => {
    const { url } = await remote((response) => response.end(body));
    return { url, links: await readerWith().reader.discover(url) };
  };

  test("a page's feeds are listed once each, and nothing else", async () => {
    const page = `<!doctype html><meta charset=koi8-r><base href="/news/">
      <LINK REL="Alternate" TYPE="application/RSS+xml" HREF="rss?a&amp;b" title="Привет">
      <link rel=alternate type=application/atom+xml href=/atom><a type=application/atom+xml href=/atom>Atom</a>
      <link rel=alternate type=application/json href=/feed.json><link rel=alternate type=application/json href=/api/7>
      <link rel=alternate hreflang=de href=/de><link rel=alternate type=application/rss+xml href="javascript:x()">
      <!-- <link rel=alternate type=application/rss+xml href=/old> --><script>'<rss version="2.0">'</script>`;
    const { url, links } = await discover(iconv.encode(page, 'koi8-r'));
    expect(links).toEqual([
      { url: `${url}/news/rss?a&b`, format: 'rss', title: 'Привет' },
      { url: `${url}/atom`, format: 'atom' },
      { url: `${url}/feed.json`, format: 'json' },
    ]);
  });

  test.each(['<meta charset=utf-8>', '<meta charset=none>', '{{ title }}'])(
    'bad bytes in a page that starts with %s do not hide its feed',
    async (start) => {
      const page = `${start}<link rel=alternate type=application/rss+xml href=/rss>Привет`;
      const { url, links } = await discover(iconv.encode(page, 'koi8-r'));
      expect(links).toEqual([{ url: `${url}/rss`, format: 'rss' }]);
    },
  );

  test("a feed's title is read in the charset that it declares", async () => {
    const feed = `<?xml version="1.0" encoding="KOI8-R"?>${rss('', '<title>Привет</title>')}`;
    expect((await discover(iconv.encode(feed, 'koi8-r'))).links).toMatchObject([{ title: 'Привет' }]);
  });

  test('a feed gives itself, and a page with none gives none', async () => {
    const { url, links } = await discover(rss(''));
    expect(links).toEqual([{ url, format: 'rss', title: 'Harbour news' }]);
    expect((await discover('<p>Hello')).links).toEqual([]);
  });
});
