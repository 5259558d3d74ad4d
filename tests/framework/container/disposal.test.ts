import { setImmediate as aTurn } from 'node:timers/promises';
import { Controller, inject, injectable, provide, requestScoped, ServerRequest, singleton } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { boot } from '../harness.js';

const noRoutes = () => {};

function recorder() {
  const ended: string[] = [];
  const service = (name: string) => ({ dispose: async () => void ended.push(await aTurn(name)) });
  return { ended, service };
}

test('closing disposes of classes, factories and values, the last built first, and once', async () => {
  const { ended, service } = recorder();
  @singleton()
  class Search {
    constructor(@inject('pool') readonly pool: object) {}
    dispose() {
      ended.push('search');
    }
  }
  const { app } = await boot(noRoutes, {
    providers: [
      Search,
      provide('pool', { inject: ['disk'], useFactory: async () => service('pool') }),
      provide('disk', { useValue: service('disk') }),
      provide('alias', { useToken: 'pool' }),
      provide('own', { useValue: service('unused'), dispose: () => ended.push('own') }),
    ],
  });
  app.container.resolve('alias');
  await app.close();
  await app.close();
  expect(ended).toEqual(['own', 'search', 'pool', 'disk']);
});

test("a request's services end with it, also when it fails, and a singleton that it built first lives on", async () => {
  const { ended, service } = recorder();
  @singleton()
  class Cache {
    dispose = service('singleton').dispose;
  }
  @requestScoped()
  class Work {
    dispose = service('scoped').dispose;
    constructor(readonly cache: Cache) {}
  }
  @injectable()
  class Tool {
    dispose = service('transient').dispose;
    constructor(readonly work: Work) {}
  }
  const { app } = await boot((r) =>
    r.get('/', (_, { container }) => {
      container.resolve(Tool);
      throw new Error('failed');
    }),
  );
  await app.handle(new ServerRequest('GET', '/'));
  expect(ended.splice(0)).toEqual(['transient', 'scoped']);
  await app.close();
  expect(ended).toEqual(['singleton']);
});

test('a controller is disposed of after each request', async () => {
  const { ended, service } = recorder();
  @Controller()
  class JobController {
    dispose = service('controller').dispose;
    index() {}
  }
  const { app } = await boot((r) => r.get('/', JobController));
  for (const _ of [1, 2]) await app.handle(new ServerRequest('GET', '/'));
  expect(ended).toEqual(['controller', 'controller']);
});

test('a singleton that a shorter-lived factory hands on is disposed of once, with the app', async () => {
  const { ended, service } = recorder();
  const { app } = await boot((r) => r.get('/', (_, { container }) => void container.resolve('chosen')), {
    providers: [
      provide('pool', { useFactory: () => service('pool') }),
      provide('main', { inject: ['pool'], useFactory: (pool) => pool }),
      provide('chosen', { lifetime: 'request', inject: ['pool'], useFactory: (pool) => pool }),
    ],
  });
  await app.handle(new ServerRequest('GET', '/'));
  expect(ended).toEqual([]);
  await app.close();
  expect(ended).toEqual(['pool']);
});

test('a failing dispose is logged, and the others still run', async () => {
  const { ended, service } = recorder();
  const { app, logs } = await boot(noRoutes, {
    providers: [
      provide('first', { useValue: service('first') }),
      provide('second', { useValue: {}, dispose: () => Promise.reject(new Error('stuck')) }),
    ],
  });
  await app.close();
  expect(ended).toEqual(['first']);
  expect(logs).toMatchObject([{ err: { message: 'stuck' } }]);
});

test('a failed boot closes what it had opened', async () => {
  const { ended, service } = recorder();
  const error = new Error('no connection');
  const providers = [
    provide('first', { useFactory: () => service('first') }),
    provide('second', { useFactory: () => Promise.reject(error) }),
  ];
  await expect(boot(noRoutes, { providers })).rejects.toBe(error);
  expect(ended).toEqual(['first']);
});
