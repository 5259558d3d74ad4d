import { HttpResponse, RequestWrapper, ResponseWrapper, ServerRequest } from 'plinth-mvc';
import { expect, expectTypeOf, test } from 'vitest';
import { serve } from '../harness.js';

class LocalRequest extends RequestWrapper {
  constructor(
    request: ServerRequest,
    readonly fallback = 'en',
  ) {
    super(request);
  }

  locale() {
    return this.getHeaderLine('Accept-Language') || this.fallback;
  }
}

class CachedResponse extends ResponseWrapper {
  cachedFor(seconds: number) {
    return this.withHeader('Cache-Control', `max-age=${seconds}`);
  }
}

test('a request wrapper keeps its class and its fields through every with... call', () => {
  const request = new LocalRequest(new ServerRequest('GET', '/'), 'de')
    .withProtocolVersion('2')
    .withHeader('A', 'a')
    .withAddedHeader('A', 'b')
    .withoutHeader('B')
    .withBody('text')
    .withRequestTarget('*')
    .withMethod('PUT')
    .withUri('/b')
    .withCookieParams({})
    .withQueryParams({})
    .withParsedBody(null)
    .withUploadedFiles({})
    .withAttribute('a', 1)
    .withoutAttribute('b');
  expectTypeOf(request).toEqualTypeOf<LocalRequest>();
  expect(request.locale()).toBe('de');
  expect(request.withHeader('Accept-Language', 'fr').locale()).toBe('fr');
});

test('a wrapper gives back what it wraps, with the changes made through it', () => {
  const plain = new ServerRequest('GET', '/');
  expect(new LocalRequest(plain).unwrap()).toBe(plain);
  const changed = new LocalRequest(plain).withMethod('PUT').unwrap();
  expect([changed.constructor, changed.getMethod(), plain.getMethod()]).toEqual([
    ServerRequest,
    'PUT',
    'GET',
  ]);

  const response = new CachedResponse(HttpResponse.text('')).withStatus(201).cachedFor(5).unwrap();
  expect([response.constructor, response.getStatusCode()]).toEqual([HttpResponse, 201]);
});

test('wrappers nest', () => {
  const outer = new RequestWrapper(new LocalRequest(new ServerRequest('GET', '/')));
  expect((outer.withHeader('Accept-Language', 'fr').unwrap() as LocalRequest).locale()).toBe('fr');
});

test('a wrapper with private members rewraps by itself', () => {
  class Tenanted extends RequestWrapper {
    readonly #tenant;
    constructor(request: ServerRequest, tenant: string) {
      super(request);
      this.#tenant = tenant;
    }
    tenant() {
      return this.#tenant;
    }
    protected override rewrap(request: ServerRequest) {
      return new Tenanted(request, this.#tenant) as this;
    }
  }
  expect(new Tenanted(new ServerRequest('GET', '/'), 'north').withMethod('PUT').tenant()).toBe('north');
});

test('wrappers pass through routing, method override and the writing of the response', async () => {
  const { http } = await serve(
    (app) =>
      app.put('/{id:int}', async (request) => {
        const seen = [(request as LocalRequest).locale(), request.params.id, await request.getParsedBody()];
        return new CachedResponse(HttpResponse.json(seen)).withCookie('a', 'b').cachedFor(60);
      }),
    { middleware: [(request, next) => next(new LocalRequest(request, 'de'))] },
  );
  const response = await http.post('/7').send('_method=PUT');
  expect(response.body).toEqual(['de', 7, { _method: 'PUT' }]);
  expect(response.headers['cache-control']).toBe('max-age=60');
  expect(response.headers['set-cookie']).toHaveLength(1);
});
