import { ForbiddenError, HttpResponse } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { dial, serve } from '../harness.js';

const params = (request) => request.params;

/** An app whose routes answer with their own pattern and values. */
async function matching(...patterns: string[]) {
  const { http } = await serve((r) => {
    for (const pattern of patterns) r.get(pattern, (request) => ({ pattern, ...request.params }));
  });
  return async (path: string) => {
    const response = await http.get(path);
    return response.status === 200 ? response.body.data : response.status;
  };
}

describe('patterns', () => {
  test.each([
    ['/tags/{tag}', '/tags/a%2Fb', { tag: 'a/b' }],
    ['/tags/{tag}', '/tags/5%2520', { tag: '5%20' }],
    ['/tags/{tag}', '/tags/a+b;c?d=e', { tag: 'a+b;c' }],
    ['/tags/:tag', '/tags/%C3%A9', { tag: 'é' }],
    ['/a/{id:int}', '/a/7', { id: 7 }],
    ['/a/{code:[a-z]{2}}', '/a/de', { code: 'de' }],
    ['/a/{code:^(en|de)$}/{page}', '/a/de/2', { code: 'de', page: '2' }],
    ['/a/{x:(?<n>\\d)(\\d)[()]}/{y}', '/a/12(/z', { x: '12(', y: 'z' }],
    ['/a/{slug:(?!new$)[^/]+}', '/a/news', { slug: 'news' }],
    ['/files/{path:.*}', '/files/a/b%20c.txt', { path: 'a/b c.txt' }],
    ['/files[/{path:.*}]', '/files', {}],
    ['/{name}.{ext}', '/jquery.min.js', { name: 'jquery.min', ext: 'js' }],
    ['/report[.{format:csv|json}]', '/report.csv', { format: 'csv' }],
    ['/@{user}', '/@ada', { user: 'ada' }],
    ['/jobs/{id:int}:cancel', '/jobs/4:cancel', { id: 4 }],
    ['/jobs:purge', '/jobs:purge', {}],
    ['/wiki/東京', '/wiki/%E6%9D%B1%E4%BA%AC', {}],
    ['/news[/{year:int}[/{month:int}]]', '/news', {}],
    ['/news[/{year:int}[/{month:int}]]', '/news/2026', { year: 2026 }],
    ['/news[/{year:int}[/{month:int}]]', '/news/2026/03', { year: 2026, month: 3 }],
    ['/articles', '/articles/', {}],
    ['/articles/', '/articles', {}],
    ['articles/{id}', '/articles/7/', { id: '7' }],
    ['/foo[/]', '/foo', {}],
    ['/foo[/]', '/foo/', {}],
    ['/[/]', '/', {}],
    ['/users[/{id}[/]]', '/users/', {}],
    ['/users[/{id}[/]]', '/users/7/', { id: '7' }],
    ['/users[/[{id}]]', '/users/7', { id: '7' }],
    ['/files/{path:.*}[/]', '/files/a/b/', { path: 'a/b' }],
    ['/on/{d:\\d{4}/\\d{2}}', '/on/2026/03', { d: '2026/03' }],
    ['/on/{d:\\d{4}/\\d{2}}', '/on/2026%2F03', { d: '2026/03' }],
    ['/{u}/{d:\\d+\\/\\d+}.html/{n:int}', '/a%2Fb/1/2.html/3/', { u: 'a/b', d: '1/2', n: 3 }],
    ['/on[/{d:\\d+(?:/\\d+)*}]', '/on/1/2/3', { d: '1/2/3' }],
    ['/js/{p:(?:.+/)?.+\\.js}', '/js/a/b%20c/d.js', { p: 'a/b c/d.js' }],
    ['/js/{p:[\\w./]+}', '/js/a.js', { p: 'a.js' }],
  ])('%s matches %s', async (pattern, path, values) => {
    const get = await matching(pattern);
    expect(await get(path)).toEqual({ pattern, ...values });
  });

  test.each([
    ['/a/{x}', ['/a', '/a/', '/a//', '/a/b/c', '/A/b']],
    ['/a/{x}/b', ['/a//b']],
    ['/a/{x:\\d*}/b', ['/a//b']],
    ['/a/{path:.*}', ['/a', '/a/', '/a//']],
    ['/a/{id:int}', ['/a/x', '/a/7x', '/a/-1', '/a/1.5', '/a/1e3', '/a/7%0A', '/a/9007199254740993']],
    ['/on/{d:\\d{4}/\\d{2}}', ['/on/2026', '/on/2026/3', '/on/2026/03/01', '/on/2026//03', '/no/2026/03']],
    ['/js/{p:.+\\.js}', ['/js/a/b.js']],
    ['/js/{p:[^/]+\\..+}', ['/js/a.b/c']],
    ['/a/{code:en|de}', ['/a/end', '/a/ode']],
    ['/news[/{year:int}[/{month:int}]]', ['/news/x', '/news/2026/x', '/news/1/2/3']],
  ])('%s does not match %j', async (pattern, paths) => {
    const get = await matching(pattern);
    expect(await Promise.all(paths.map(get))).toEqual(paths.map(() => 404));
  });

  test.each(['/a/{x}', '/a/{x:[a-z]+}', '/a/{x:.*}'])(
    '%s takes 2,048 characters, and 414 follows',
    async (pattern) => {
      const get = await matching(pattern);
      expect((await get(`/a/${'s'.repeat(300)}`)).x).toHaveLength(300);
      expect((await get(`/a/${'s'.repeat(2048)}`)).x).toHaveLength(2048);
      expect(await get(`/a/${'s'.repeat(2049)}`)).toBe(414);
    },
  );

  test.each(['/tags/%', '/tags/%zz', '/tags/%C3', '/unknown/%'])('%s is a 400', async (path) => {
    const get = await matching('/tags/{tag}');
    expect(await get(path)).toBe(400);
  });
});

describe('routes side by side', () => {
  const patterns = ['/u/me', '/u/{id:int}', '/u/{code:[a-z]{2}}', '/u/{name}', '/u/{rest:.*}'];

  test.each([
    ['first', patterns],
    ['last', patterns.toReversed()],
  ])('the narrowest wins when it is declared %s', async (_, order) => {
    const get = await matching(...order);
    const answers = await Promise.all(['/u/me', '/u/7', '/u/de', '/u/meg', '/u/me/too'].map(get));
    expect(answers.map(({ pattern }) => pattern)).toEqual(patterns);
  });

  test('a regex with a slash gives way to narrower routes, and wins over a wider rest', async () => {
    const patterns = ['/{rest:.*}', '/a/{p:[a-z/]+}', '/a/{x}/edit', '/a/files/{rest:.*}'];
    const get = await matching(...patterns);
    const answers = await Promise.all(['/a/b/1', '/a/b/c', '/a/b/edit', '/a/files/b/c'].map(get));
    expect(answers.map(({ pattern }) => pattern)).toEqual(patterns);
  });

  test('a regex with a slash has its 405, 400 and 414', async () => {
    const { http } = await serve((r) => r.put('/a/{p:[a-z/]+}', params));
    await http.get('/a/b/c').expect(405).expect('Allow', 'OPTIONS, PUT');
    await http.put('/a/b/%zz').expect(400);
    await http.put(`/a/${'b/'.repeat(1025)}c`).expect(414);
  });

  test('of two regexes that both match, the first declared wins', async () => {
    const get = await matching('/u/{a:[0-9a-f]+}', '/u/{b:[a-z]+}');
    expect(await get('/u/abc')).toMatchObject({ a: 'abc' });
    expect(await get('/u/xyz')).toMatchObject({ b: 'xyz' });
  });

  test('a percent-encoded spelling of a path meets the same guard', async () => {
    const { url } = await serve((r) =>
      r.group('/admin', { middleware: [() => Promise.reject(new ForbiddenError())] }, (admin) =>
        admin.get('/', () => 'secret'),
      ),
    );
    expect((await fetch(`${url}/%61dmin`)).status).toBe(403);
  });
});

describe('methods', () => {
  test.each(['get', 'post', 'put', 'patch', 'delete', 'options'])(
    '%s() and any() answer their method',
    async (verb) => {
      const { http } = await serve((r) => {
        r[verb]('/one', (request) => request.getMethod());
        r.any('/any', (request) => request.getMethod());
      });
      expect((await http[verb]('/one')).body.data).toBe(verb.toUpperCase());
      expect((await http[verb]('/any')).body.data).toBe(verb.toUpperCase());
    },
  );

  test('a wrong verb gets 405 and OPTIONS gets 204, both with Allow', async () => {
    const { http } = await serve((r) => {
      r.get('/a/{id:int}', params);
      r.map(['put', 'PATCH'], '/a/{slug}', params);
    });
    await http.post('/a/7').expect(405).expect('Allow', 'GET, HEAD, OPTIONS, PATCH, PUT');
    await http.options('/a/7').expect(204, '').expect('Allow', 'GET, HEAD, OPTIONS, PATCH, PUT');
    await http.get('/a/x').expect(405).expect('Allow', 'OPTIONS, PATCH, PUT');
    await http.options('/b').expect(404);
  });

  test("HEAD has GET's headers and length, and no body", async () => {
    const { url } = await serve((r) => r.get('/', () => HttpResponse.text('héllo').withHeader('X-Own', '1')));
    const answer = await raw(url, 'HEAD /');
    expect(answer).toMatch(/^HTTP\/1.1 200 /);
    expect(answer).toMatch(/^content-length: 6\r$/im);
    expect(answer).toMatch(/^X-Own: 1\r$/m);
    expect(answer).toMatch(/\r\n\r\n$/);
  });

  test('a HEAD route wins over GET', async () => {
    const { http } = await serve((r) => {
      r.get('/', params);
      r.head('/', () => HttpResponse.empty());
    });
    await http.head('/').expect(204);
  });

  test.each([
    ['OPTIONS *', 204],
    ['GET *', 400],
  ])('%s gets %i', async (line, status) => {
    const { url } = await serve((r) => r.any('/', params));
    expect(await raw(url, line)).toMatch(`HTTP/1.1 ${status} `);
  });
});

async function raw(url: string, line: string) {
  const { socket, closed } = await dial(url);
  socket.write(`${line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`);
  return closed;
}
