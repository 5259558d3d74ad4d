import { Get, OpenApiController, Returns } from 'plinth-mvc';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { serve } from '../harness.js';

test('the document is built once, on the first request for it', async () => {
  const schema = z.object({});
  const output = vi.spyOn(schema['~standard'].jsonSchema, 'output');
  class Things {
    @Get('/things')
    @Returns(schema)
    index() {
      return {};
    }
  }
  const { http } = await serve((app) =>
    app.router('api', { prefix: '/api', renderer: 'json' }, (r) => {
      r.controller(Things);
      r.controller(OpenApiController);
    }),
  );
  await http.get('/api/things').expect(200);
  expect(output).not.toHaveBeenCalled();
  const [first] = await Promise.all([http.get('/api/openapi.json'), http.get('/api/openapi.json')]);
  expect(Object.keys(first.body.paths)).toEqual(['/api/things']);
  expect(output).toHaveBeenCalledOnce();
});

test('the page has a strict policy, shows the title as text, and finds its files under the base path', async () => {
  const { http } = await serve((app) => app.controller(OpenApiController), {
    url: 'http://localhost/shop',
    openApi: { title: '</title>' },
  });
  const page = await http.get('/shop/docs/');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'/);
  expect(page.headers['content-security-policy']).not.toMatch(/unsafe|\*|http/);
  expect(page.text).toContain('<title>&lt;/title&gt;</title>');

  const links = [...page.text.matchAll(/(?:href|src)="(.*?)"/g)].map(([, link]) => link!);
  expect(links).toHaveLength(5);
  for (const link of links) {
    expect(link).toMatch(/^\/shop\//);
    await http.get(link).expect(200);
  }
});

test.each(['index.html', 'package.json', '..%2Fzod%2Fpackage.json'])(
  '%s is not served from the package',
  async (file) => {
    const { http } = await serve((app) => app.controller(OpenApiController));
    expect((await http.get(`/docs/${file}`)).status).toBe(404);
  },
);
