import fc from 'fast-check';
import {
  BaseController,
  Controller,
  Get,
  headerIs,
  HttpResponse,
  pageOf,
  Returns,
  type Renderer,
} from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { folderWith, serve } from '../harness.js';

const user = z.object({ id: z.int(), teams: z.array(z.object({ name: z.string() })) });
const row = { id: 1, passwordHash: 'SECRET', teams: [{ name: 'Red', key: 'SECRET' }] };
const shown = { id: 1, teams: [{ name: 'Red' }] };

/** Serves one action at `/` of a JSON router. */
async function serveAction(
  decorators: ReturnType<typeof Returns>[],
  action: (self: BaseController) => unknown,
) {
  @Controller()
  class Users extends BaseController {
    @Get('/')
    show() {
      return action(this);
    }
  }
  for (const decorate of decorators.toReversed()) decorate(Users.prototype, 'show');
  const { http, logs } = await serve((app) =>
    app.router('api', { renderer: 'json' }, (r) => r.controller(Users)),
  );
  return { get: () => http.get('/'), logs };
}

/** A library that, as the standard allows, hands back the very value that it was given. */
function keepingSchema(json: Record<string, unknown>) {
  const jsonSchema = { input: () => json, output: () => json };
  return {
    '~standard': { version: 1, vendor: 'keeper', validate: (value: unknown) => ({ value }), jsonSchema },
  } as const;
}

describe.each<[string, (self: BaseController, data: object) => unknown]>([
  ['a plain value', (_, data) => data],
  ['a promise', (_, data) => Promise.resolve(data)],
  ['success()', (self, data) => self.success(data).withHeader('X-Seen', 'yes')],
  ['success() that is not returned', (self, data) => void self.success(data)],
  ['success() with an undeclared status', (self, data) => self.success(data, { status: 202 })],
  ['render()', (self, data) => self.render('users/show', data)],
])('%s', (_name, answer) => {
  test('loses its undeclared fields at every depth', async () => {
    const { get } = await serveAction([Returns(user)], (self) => answer(self, row));
    expect((await get()).body).toEqual({ status: 'success', data: shown, messages: [] });
  });

  test('is a logged 500 if it does not fit', async () => {
    const { get, logs } = await serveAction([Returns(user)], (self) =>
      answer(self, { ...row, teams: [{ name: ['SECRET'] }] }),
    );
    const response = await get();
    expect(response.status).toBe(500);
    expect(logs[0]!.err.message).toMatch(/E_INVALID_ANSWER.*Users\.show\.\ndata\.teams\.0\.name: /);
    expect(response.text + JSON.stringify(logs)).not.toContain('SECRET');
  });
});

test('toJSON() cannot bring a field back', async () => {
  const { get } = await serveAction([Returns(user)], () => ({ ...row, toJSON: () => row }));
  expect((await get()).body.data).toEqual(shown);
});

test('the declared status is the default, and each status has its own schema', async () => {
  const answers = () => [Returns(user, { status: 201 }), Returns(z.object({ id: z.int() }))];
  const created = await (await serveAction(answers(), () => row)).get();
  const found = await (await serveAction(answers(), (self) => self.success(row, { status: 200 }))).get();
  expect([created.status, created.body.data]).toEqual([201, shown]);
  expect([found.status, found.body.data]).toEqual([200, { id: 1 }]);
});

test.each<[string, (self: BaseController) => unknown]>([
  ['nothing', () => {}],
  ['data', () => row],
  ['a view', (self) => self.render('users/show', row)],
  ['nothing but a header', (self) => void (self.response = self.response.withHeader('X-Seen', 'yes'))],
])('with null as the schema, an action that gives %s answers 204', async (_name, action) => {
  const response = await (await serveAction([Returns(null)], action)).get();
  expect([response.status, response.text]).toEqual([204, '']);
});

test('an action that forgets its data is a 500', async () => {
  expect((await (await serveAction([Returns(user)], () => {})).get()).status).toBe(500);
});

test('errors and responses of its own pass as they are', async () => {
  const missing = await (await serveAction([Returns(user)], (self) => self.show404())).get();
  const own = await (await serveAction([Returns(user)], () => HttpResponse.json({ raw: true }))).get();
  expect(missing.status).toBe(404);
  expect(own.body).toEqual({ raw: true });
});

test('an async schema is refused by name', async () => {
  const { get, logs } = await serveAction([Returns(user.refine(async () => true))], () => row);
  expect((await get()).status).toBe(500);
  expect(logs[0]!.err.message).toMatch(/Users\.show is async/);
});

test("a page keeps its view's data, and other renderers get only what is declared", async () => {
  @Controller()
  class Users extends BaseController {
    @Get()
    @Returns(user, { status: 201 })
    show(id: number) {
      return this.render('user', { ...row, id });
    }
  }
  class Plain implements Renderer {
    render = (_view: string, data: object) => HttpResponse.json(data);
  }
  const { http } = await serve(
    (app) => {
      app.router('web', (r) => r.controller(Users));
      app.router('mobile', { parent: 'web', identity: headerIs('X-Client', 'mobile'), renderer: 'json' });
      app.router('plain', { parent: 'web', identity: headerIs('X-Client', 'plain'), renderer: Plain });
    },
    { viewsDir: folderWith({ 'user.eta': '<%= it.passwordHash %>' }) },
  );
  await http.get('/users/show/1').expect(200, 'SECRET');
  expect((await http.get('/users/show/1').set('X-Client', 'mobile')).body.data).toEqual(shown);
  expect((await http.get('/users/show/1').set('X-Client', 'plain')).body).toEqual(shown);
});

describe('pageOf()', () => {
  const page = { items: [row], page: 1, perPage: 20, total: 1, cursor: 'SECRET' };

  test('drops fields from the page and its items', async () => {
    const { get } = await serveAction([Returns(pageOf(user))], () => page);
    expect((await get()).body.data).toEqual({ items: [shown], page: 1, perPage: 20, total: 1 });
  });

  test.each([
    [{ items: [row, {}] }, 'data.items.1.id'],
    [{ items: null }, 'data.items'],
    [{ total: '1' }, 'data.total'],
  ])('refuses %j', async (change, field) => {
    const { get, logs } = await serveAction([Returns(pageOf(user))], () => ({ ...page, ...change }));
    expect((await get()).status).toBe(500);
    expect(logs[0]!.err.message).toContain(`${field}: `);
  });
});

test('a library that keeps unknown fields drops the same ones as zod', async () => {
  const tree = z.object({
    name: z.string(),
    owner: user.meta({ id: 'a/user' }).nullable(),
    roles: z.record(z.string(), user),
    pair: z.tuple([z.int(), user]),
    anything: z.unknown(),
    get children() {
      return z.array(tree);
    },
  });
  let data: unknown;
  const { get } = await serveAction([Returns(keepingSchema(z.toJSONSchema(tree)))], () => data);
  const extras = fc.dictionary(
    fc.constantFrom('secret', 'constructor', 'toString', 'id'),
    fc.jsonValue({ maxDepth: 2 }),
  );
  await fc.assert(
    fc.asyncProperty(extras, async (extra) => {
      const owner = { ...extra, ...row };
      const leaf = {
        ...extra,
        name: 'a',
        owner,
        roles: { owner },
        pair: [1, owner],
        anything: extra,
        children: [],
      };
      data = { ...leaf, owner: null, children: [leaf] };
      expect(JSON.stringify((await get()).body.data)).toBe(JSON.stringify(tree.parse(data)));
    }),
    { seed: 6, numRuns: 30 },
  );
});

test.each([
  [[Returns(undefined as never)], /@Returns on Users\.show needs a Standard Schema/],
  [[Returns(user, { status: 404 })], /Users\.show has the status 404/],
  [[Returns(user, { status: 204 })], /no body/],
  [[Returns(user, { errors: { 302: 'Moved.' } })], /lists 302/],
  [[Returns(user), Returns(user)], /200 twice/],
])('a mistake in the declaration stops the start: %#', async (decorators, message) => {
  await expect(serveAction(decorators, () => row)).rejects.toThrow(message);
});
