import { METHODS } from 'node:http';
import { Controller, Get } from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot } from '../harness.js';

const ok = () => 'ok';
const identity = () => true;

/** The boot's error message, with each place in this file as `HERE`. */
const failureOf = (define) =>
  boot(define).then(
    () => 'booted',
    (error) => error.message.replaceAll(/tests.framework.routing.boot-mistakes\.test\.ts:\d+/g, 'HERE'),
  );

@Controller()
class PageController {
  @Get('/about', { name: 'about' })
  about() {}
}

describe('duplicates', () => {
  test('a route taken twice names both places and the fix', async () => {
    const failure = await failureOf((r) => {
      r.controller(PageController);
      r.get('/about/', ok);
    });
    expect(failure).toBe(
      'E_DUPLICATE_ROUTE: GET /about (HERE) is already taken by /about (PageController.about).\n' +
        'Remove one, or change its path or method.',
    );
  });

  test.each([
    ['/a/{x}', '/a/:y'],
    ['/a/{x:int}', '/a/{y:int}'],
    ['/a[/{x}]', '/a'],
  ])('%s and %s clash, also between routers', async (first, second) => {
    const failure = await failureOf((app) => {
      app.router('one', (r) => r.any(first, ok));
      app.router('two', (r) => r.post(second, ok));
    });
    expect(failure).toMatch(/^E_DUPLICATE_ROUTE: POST /);
  });

  test('a name given twice names both places and the fix', async () => {
    const failure = await failureOf((r) => {
      r.controller(PageController);
      r.get('/us', ok).name('about');
    });
    expect(failure).toBe(
      "E_DUPLICATE_ROUTE_NAME: The name 'about' is given to /about (PageController.about) and to /us (HERE).\n" +
        'Rename one of them.',
    );
  });
});

test.each([
  [[PageController, 'abuot'], /no action 'abuot' \(HERE\)\. Add that method\. The nearest: 'about'/],
  [[PageController, 'toString'], /no action 'toString'/],
  [PageController, /PageController has no action 'index' \(HERE\)/],
  ['PageController@abuot', /no action 'abuot' \(HERE\)/],
  [
    'PagesController@about',
    /\(HERE\): the app knows no PagesController\. Write .* nearest: 'PageController'/,
  ],
  ['PageController.about', /handler at HERE must be a function/],
  [undefined, /handler at HERE must be a function/],
])('the handler %s is refused', async (handler, message) => {
  const failure = await failureOf((r) => {
    r.controller(PageController);
    r.get('/', handler);
  });
  expect(failure).toMatch(message);
});

test.each([
  ['/a/{x', 'braces do not pair up'],
  ['/a[/{x}', 'square brackets do not pair up'],
  ['/a[/b]/c', 'an optional part must come last'],
  ['/a/{x}/{x}', '{x} appears twice'],
  ['/a/{}', 'valid name'],
  ['/a/{x:(}', 'Invalid regular expression'],
  ['/a/{x:(a)\\1}', 'back-reference'],
  ['/{x:.*}/a', 'must be the whole last segment'],
  ['/a/*', 'Use {rest:.*}'],
  ['/a/:x?', '[/optional]'],
  ['/a/:x(\\d+)', 'Write {x:regex}'],
  ['/a/{id:number}', 'would match only the word "number". Write {id}, {id:int} or a regex'],
])('the pattern %s is refused', async (pattern, problem) => {
  const failure = await failureOf((r) => r.get(pattern, ok));
  expect(failure).toContain(`E_INVALID_PATTERN: The path "${pattern}" (HERE)`);
  expect(failure).toContain(problem);
});

test.each([
  [{ parent: 'wbe', identity }, "has the unknown parent 'wbe'. The nearest: 'web'"],
  [{ parent: 'web' }, 'has a parent, so it needs an identity'],
  [{ parent: 'web', identity, prefix: '/m' }, "answers on its parent's paths. Remove its prefix."],
  [{ parent: 'child', identity }, 'is its own ancestor'],
  [{ identity: 'mobile' }, 'has an identity that is no function. Give (request) => boolean'],
  [{ identity: PageController }, 'has an identity that is no function'],
  [{ renderer: 'xml' }, "has the renderer 'xml'. Give 'view', 'json' or a class."],
])('a router with %j is refused', async (options, problem) => {
  const failure = await failureOf((app) => {
    app.router('web', {});
    app.router('child', options);
  });
  expect(failure).toContain(`E_INVALID_ROUTER: The router 'child' (HERE) ${problem}`);
});

test.each([
  ['/old', 'artcle', /redirect at HERE leads to 'artcle'.* The nearest: 'article'/],
  ['/old/{slug}', 'article', /redirect at HERE leads to 'article' .* has no \{id\}/],
  ['/old[/{id}]', 'article', /redirect at HERE leads to 'article' .* has no \{id\}/],
  ['/old/{id}', '/articles/{id}', /redirect at HERE .* Name that route/],
  ['/old', '//other.example', /redirect at HERE .* a full URL/],
])('a redirect from %s to %s is refused', async (from, to, message) => {
  const failure = await failureOf((r) => {
    r.get('/articles/{id}', ok).name('article');
    r.redirect(from, to);
  });
  expect(failure).toMatch(message);
});

test.each([
  ['a router name used twice', (app) => [1, 2].map(() => app.router('web', {})), /at HERE\. Rename one/],
  ['an unknown method', (r) => r.map(['FETCH'], '/', ok), /\[FETCH\] \(HERE\) is no list of HTTP methods/],
  ['a controller with no routes', (r) => r.controller(class Bare {}), /Bare \(HERE\) .* Decorate an action/],
  ['a redirect with status 200', (r) => r.redirect('/a', '/b', 200), /one of 301, .* not 200/],
  ['Express middleware', (r) => r.get('/', ok).middleware((_a, _b, _c) => {}), /\(HERE\) .* fromConnect/],
  ['a CONNECT route', (r) => r.map(['connect'], '/', ok), /\[CONNECT\] \(HERE\) never reaches a route/],
  ['a method that is no list', (r) => r.map('GET', '/', ok), /at HERE .* such as \['GET', 'POST'\]/],
  ['a route with no path', (r) => r.get(ok), /at HERE .* Write the path, one handler/],
  ['middleware before the handler', (r) => r.get('/', ok, ok), /at HERE .* \{ middleware: \[...\] \}/],
  ['a redirect to nowhere', (r) => r.redirect('/a'), /at HERE .* Write redirect\('\/from', '\/to'/],
  ['a controller in a string', (r) => r.controller('PageController'), /at HERE .* controller\(TheClass\)/],
  ['null as middleware', (r) => r.get('/', ok, { middleware: null }), /null \(HERE\) is no middleware/],
  [
    "null as a router's middleware",
    (app) => app.router('a', { middleware: null }, (r) => r.get('/', ok)),
    /null \(HERE\) is no middleware/,
  ],
  [
    "a class for a router's callback",
    (app) => app.router('a', PageController),
    /router\(\) \(HERE\) is a class\. Write \(r\) => r\.controller\(PageController\)/,
  ],
  [
    "a class for a group's callback",
    (r) => r.group('/a', {}, PageController),
    /group\(\) \(HERE\) is a class/,
  ],
  ['a class for the routes', PageController, /defineRoutes\(\) .* is a class/],
  [
    "a string for a router's callback",
    (app) => app.router('a', 'PageController'),
    /at HERE .* Write router\(name/,
  ],
  ['a parent after the callback', (app) => app.router('a', ok, 'web'), /at HERE .* \{ prefix, parent/],
  ['a group with no callback', (r) => r.group('/a', {}), /group\(\) \(HERE\) is no function/],
  ['a group with no prefix', (r) => r.group(ok), /at HERE .* Write group\('\/prefix'/],
  ["a list for a group's options", (r) => r.group('/a', [ok], ok), /at HERE .* Write group\('\/prefix'/],
  [
    '@Controller with no parentheses',
    () => Controller(PageController),
    /cannot take \[class PageController\]\. Write @Controller\(\)/,
  ],
  ['an async callback', async () => {}, /defineRoutes\(\) \(.*harness\.ts:\d+\) cannot be async/],
  ['an async router', (app) => app.router('web', async () => {}), /router\(\) \(HERE\) cannot be async/],
  ['an async group', (r) => r.group('/a', async () => {}), /group\(\) \(HERE\) cannot be async/],
])('%s stops the boot', async (_, define, message) => {
  expect(await failureOf(define)).toMatch(message);
});

test('a list of methods may repeat one, or hold CONNECT among others', async () => {
  expect(await failureOf((r) => r.map([...METHODS, 'get'], '/', ok))).toBe('booted');
});

test.each([null, ok])("%s for the app's list of middleware stops the boot", async (middleware) => {
  await expect(boot(() => {}, { middleware })).rejects.toThrow(
    /^E_INVALID_OPTION: middleware must be a list/,
  );
});
