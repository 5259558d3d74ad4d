import { parseFeed } from 'plinth-mvc/feeds';
import { expect, test } from 'vitest';
import { ArticleModel } from '../../app/models/article-model.js';
import { startApp } from './start-app.js';

test.each(['rss', 'atom', 'json'])(
  '/feed.%s has the newest articles, is linked, and answers 304',
  async (format) => {
    const app = await startApp();
    const { id } = await app.resolve(ArticleModel).create({ title: 'R&D', body: '<b>\nnext' });
    const response = await fetch(`${app.url}/feed.${format}`);
    const feed = parseFeed(await response.text());
    expect(feed.format).toBe(format);
    expect(feed.items[0]).toMatchObject({
      title: 'R&D',
      link: `${app.url}/articles/${id}`,
      content: '&lt;b&gt;<br>next',
    });

    const visitor = app.visitor();
    expect((await visitor.get('/')).text).toContain(`href="/feed.${format}"`);
    expect(
      (await visitor.get(`/feed.${format}`).set('If-None-Match', response.headers.get('ETag')!)).status,
    ).toBe(304);
  },
);
