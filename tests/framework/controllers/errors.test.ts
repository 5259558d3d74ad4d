import { BaseController, Catch, ConflictError, HttpError, HttpResponse, NotFoundError } from 'plinth-mvc';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, serve } from '../harness.js';

class PagesController extends BaseController {
  show(error) {
    return this.render('error', { error });
  }
}

/** An app in which `/fail` and `/api/fail` throw `thrown`. */
const throwing = (thrown: unknown, options = {}) => {
  const define = (r) => {
    r.get('/fail', () => Promise.reject(thrown));
    r.get('/missing', (_, context) => context.show404('No such article.'));
  };
  return serve(
    (app) => {
      app.router('web', define);
      app.router('api', { prefix: '/api', renderer: 'json' }, define);
    },
    {
      errorsController: PagesController,
      viewsDir: folderWith({ 'error.eta': 'page <%= it.error.message %><%= it.error.details %>' }),
      ...options,
    },
  );
};

describe('the format', () => {
  test.each([
    ['/fail', '*/*', 409, 'html'],
    ['/fail', 'text/html,application/json;q=0.9', 409, 'html'],
    ['/fail', 'application/json', 409, 'json'],
    ['/fail', 'application/json, text/plain, */*', 409, 'json'],
    ['/missing', 'text/html', 404, 'html'],
    ['/missing', 'application/json', 404, 'json'],
    ['/unknown', 'text/html', 404, 'html'],
    ['/unknown', 'application/json', 404, 'json'],
    ['/apiary', 'text/html', 404, 'html'],
    ['/api/fail', 'text/html', 409, 'json'],
    ['/api/missing', 'text/html', 404, 'json'],
    ['/api', 'text/html', 404, 'json'],
    ['/api/unknown/deep', 'text/html', 404, 'json'],
    ['/api/%', 'text/html', 400, 'json'],
  ])('%s for %s is a %i in %s', async (path, accept, status, format) => {
    const { http } = await throwing(new ConflictError());
    await http.get(path).set('Accept', accept).expect(status).expect('Content-Type', new RegExp(format));
  });

  test('a choice by Accept is declared in Vary', async () => {
    const { http } = await throwing(new ConflictError());
    await http.get('/fail').expect('Vary', /\bAccept\b/);
  });

  test("an HttpError's message, code and headers reach the client", async () => {
    const { http, logs } = await throwing(
      new HttpError(429, 'Slow <down>.', { code: 'slow', headers: { 'Retry-After': '5' } }),
    );
    await http.get('/fail').expect(429, 'page Slow &lt;down&gt;.').expect('Retry-After', '5');
    await http
      .get('/api/fail')
      .expect('Retry-After', '5')
      .expect(429, {
        status: 'error',
        data: null,
        messages: [{ type: 'error', message: 'Slow <down>.', code: 'slow' }],
      });
    await http.get('/missing').expect(404, 'page No such article.');
    expect(logs).toEqual([]);
  });

  test('with no errors controller, a plain page shows the message as text', async () => {
    const { http } = await throwing(new NotFoundError('<b>'), { errorsController: undefined });
    await http.get('/fail').expect(404, /<h1>404 Not Found<\/h1>\n<p>&lt;b&gt;<\/p>/);
  });

  test("an error in the app's middleware takes the format of its path, and outer middleware sees it", async () => {
    const outer = async (request, next) => (await next(request)).withHeader('X-Outer', 'seen');
    const { http } = await throwing(null, { middleware: [outer, () => Promise.reject(new ConflictError())] });
    await http.get('/api/fail').expect(409).expect('Content-Type', /json/).expect('X-Outer', 'seen');
    await http.get('/fail').expect(409, 'page Conflict').expect('X-Outer', 'seen');
  });
});

describe('exception text', () => {
  test.each([
    ['an Error', new Error('secret'), 500],
    ['an HttpError from 500 on', new HttpError(503, 'secret'), 503],
    ['an error with a status of its own', Object.assign(new Error('secret'), { status: 400 }), 500],
    ['a string', 'secret', 500],
  ])('of %s is logged with the request id, and not shown', async (_, thrown, status) => {
    const { http, logs } = await throwing(thrown);
    for (const path of ['/fail', '/api/fail']) {
      const response = await http.get(`${path}?token=hidden`).expect(status);
      expect(response.text).not.toContain('secret');
      expect(logs).toMatchObject([{ level: 50, path, requestId: response.headers['x-request-id'] }]);
      const line = JSON.stringify(logs.pop());
      expect(line).toContain('secret');
      expect(line).not.toContain('hidden');
    }
  });

  test.each([
    ['development', true],
    ['production', false],
    ['test', false],
    [undefined, false],
  ])('with NODE_ENV=%s, shown is %s', async (mode, shown) => {
    vi.stubEnv('NODE_ENV', mode);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { http } = await throwing(new Error('secret', { cause: new Error('the cause') }));
    const { text } = await http.get('/fail').expect(500);
    expect(['secret', 'the cause', 'errors.test.ts'].map((part) => text.includes(part))).toEqual([
      shown,
      shown,
      shown,
    ]);
    expect((await http.get('/api/fail')).text.includes('secret')).toBe(shown);
  });

  test('if the error view fails, a plain 500 goes out and both errors are logged', async () => {
    const viewsDir = folderWith({ 'error.eta': '<%= it.no.such %>' });
    const { http, logs } = await throwing(new Error('first'), { viewsDir });
    await http
      .get('/fail')
      .expect(500, 'Internal Server Error')
      .expect('Content-Type', /^text\/plain/);
    expect(logs.map(({ err }) => err.message)).toEqual(['first', expect.stringContaining('error.eta:1')]);
  });
});

describe('@Catch', () => {
  class ShopError extends Error {}
  class OutOfStock extends ShopError {}
  class Discontinued extends OutOfStock {}
  class Broken extends Error {}
  class Noted extends Error {}
  class CatchingController extends PagesController {
    @Catch(ShopError)
    shop(error: ShopError) {
      return HttpResponse.text(`shop ${error.message}`, { status: 402 });
    }
    @Catch(OutOfStock)
    stock() {
      return new ConflictError('Sold out.');
    }
    @Catch(Broken)
    broken() {
      throw new Error('second');
    }
    @Catch(Noted)
    noted() {}
  }
  const options = { errorsController: CatchingController };

  test('a handler gets the error and gives the response', async () => {
    const { http } = await throwing(new ShopError('closed'), options);
    await http.get('/fail').expect(402, 'shop closed');
  });

  test("the nearest class wins, and an HttpError in its place takes the router's format", async () => {
    const { http } = await throwing(new Discontinued(), options);
    await http.get('/fail').expect(409, 'page Sold out.');
    await http.get('/api/fail').expect(409, /"message":"Sold out\."/);
  });

  test('a handler that fails gives the 500 page, and loses neither error', async () => {
    const { http, logs } = await throwing(new Broken('first'), options);
    await http.get('/fail').expect(500, 'page Internal Server Error');
    expect(logs.map(({ err }) => err.message)).toEqual(['first', 'second']);
  });

  test('a handler that answers nothing does not turn the error into a success', async () => {
    const { http, logs } = await throwing(new Noted('first'), options);
    await http.get('/fail').expect(500, 'page Internal Server Error');
    expect(logs.map(({ err }) => err.message)).toEqual(['first']);
  });
});

test('an errors controller without show() stops the boot', async () => {
  await expect(throwing(null, { errorsController: class Bare {} })).rejects.toThrow(
    "Bare has no action 'show' (errorsController). Add that method.",
  );
});
