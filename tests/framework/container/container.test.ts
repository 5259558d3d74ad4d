import { setImmediate as aTurn } from 'node:timers/promises';
import {
  ConflictError,
  Container,
  Controller,
  inject,
  injectable,
  provide,
  requestScoped,
  ServerRequest,
  singleton,
} from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot, serve } from '../harness.js';

const noRoutes = () => {};

@singleton()
class Counter {
  count = 0;
}

@requestScoped()
class Visitor {
  constructor(readonly request: ServerRequest) {}
}

describe('providers', () => {
  test('give classes, values, factories and aliases', async () => {
    abstract class Clock {}
    class FixedClock extends Clock {}
    const KEY = Symbol('key');
    @injectable()
    class Report {
      constructor(
        readonly clock: Clock,
        @inject('title') readonly title: string,
        @inject(KEY) readonly key: number,
      ) {}
    }
    const { app } = await boot(noRoutes, {
      providers: [
        provide(Clock, { useClass: FixedClock, lifetime: 'singleton' }),
        provide('name', { useValue: 'Sales' }),
        provide('title', { inject: ['name'], useFactory: (name) => `${name as string} report` }),
        provide(KEY, { useValue: 0 }),
        provide('clock', { useToken: Clock }),
      ],
    });
    const report = app.container.resolve(Report);
    expect(report).toEqual({ clock: expect.any(FixedClock), title: 'Sales report', key: 0 });
    expect(app.container.resolve('clock')).toBe(report.clock);
    expect([app.container.has('name'), app.container.has('other')]).toEqual([true, false]);
  });

  test('the later one wins, and the earlier is never run', async () => {
    const { app } = await boot(noRoutes, {
      providers: [provide('a', { useFactory: () => expect.fail('ran') }), provide('a', { useValue: 2 })],
    });
    expect(app.container.resolve('a')).toBe(2);
  });

  test('an async factory has finished before anything that needs it is built', async () => {
    @singleton()
    class Search {
      constructor(@inject('index') readonly index: string) {}
    }
    const { app } = await boot(noRoutes, {
      providers: [
        Search,
        provide('index', { inject: ['disk'], useFactory: (disk) => aTurn(`index on ${disk as string}`) }),
        provide('disk', { useFactory: () => aTurn('disk') }),
      ],
    });
    expect(app.container.resolve(Search).index).toBe('index on disk');
  });

  test('a subclass with no constructor takes the parameters of its decorated parent', async () => {
    @injectable()
    class Parent {
      constructor(readonly counter: Counter) {}
    }
    class Child extends Parent {}
    const { app } = await boot(noRoutes);
    expect(app.container.resolve(Child).counter).toBeInstanceOf(Counter);
  });
});

describe('lifetimes', () => {
  test('a singleton is one for the app, a request-scoped service one for each request, others always new', async () => {
    class Plain {}
    const seen: object[][] = [];
    const { http } = await serve((r) =>
      r.get('/', (_, { container }) => {
        for (const _ of [1, 2]) seen.push([Counter, Visitor, Plain].map((token) => container.resolve(token)));
      }),
    );
    await http.get('/');
    await http.get('/');
    expect([0, 1, 2].map((kind) => new Set(seen.map((services) => services[kind])).size)).toEqual([1, 2, 4]);
  });

  test('overlapping requests each get their own async request-scoped service', async () => {
    let release;
    const bothArrived = new Promise((resolve) => (release = resolve));
    let calls = 0;
    @Controller()
    class UserController {
      constructor(
        @inject('user') readonly user: string,
        readonly visitor: Visitor,
        readonly container: Container,
      ) {}
      index() {
        return [this.user, this.visitor.request.params.name, this.container.resolve('user')];
      }
    }
    const useFactory = async (request: ServerRequest) => {
      if (++calls === 2) release();
      await bothArrived;
      return request.params.name;
    };
    const { http } = await serve((r) => r.get('/{name}', UserController), {
      providers: [provide('user', { lifetime: 'request', inject: [ServerRequest], useFactory })],
    });
    const [ada, bob] = await Promise.all([http.get('/ada'), http.get('/bob')]);
    expect([ada.body.data.join(), bob.body.data.join(), calls]).toEqual(['ada,ada,ada', 'bob,bob,bob', 2]);
  });

  test('resolveAsync() waits for an async request-scoped factory, and resolve() says so', async () => {
    const { http, logs } = await serve(
      (r) => {
        r.get('/async', (_, { container }) => container.resolveAsync('user'));
        r.get('/sync', (_, { container }) => container.resolve('user'));
      },
      { providers: [provide('user', { lifetime: 'request', useFactory: () => aTurn('ada') })] },
    );
    expect((await http.get('/async')).body.data).toBe('ada');
    await http.get('/sync').expect(500);
    expect(logs[0].err.message).toMatch(/factory of 'user' is async[^]*resolveAsync/);
  });

  test("the app's container has nothing request-scoped", async () => {
    const { app } = await boot(noRoutes);
    expect(() => app.container.resolve(Visitor)).toThrow('E_NO_REQUEST: Visitor is request-scoped');
  });

  test('two apps in one process share neither singletons nor providers', async () => {
    @injectable()
    class Greeter {
      constructor(@inject('name') readonly name: string) {}
    }
    const one = await boot(noRoutes, {
      providers: [provide('name', { useValue: 'one' }), provide('own', { useValue: 1 })],
    });
    const two = await boot(noRoutes, { providers: [provide('name', { useValue: 'two' })] });
    one.app.container.resolve(Counter).count++;
    expect(one.app.container.resolve(Greeter).name).toBe('one');
    await one.app.close();
    expect(two.app.container.resolve(Greeter).name).toBe('two');
    expect(two.app.container.resolve(Counter).count).toBe(0);
    expect(two.app.container.has('own')).toBe(false);
  });
});

test("an error in a dependency's constructor keeps its class and its cause", async () => {
  const error = new ConflictError('Taken.', { cause: new Error('why') });
  class Deep {
    constructor() {
      throw error;
    }
  }
  @injectable()
  class Middle {
    constructor(readonly deep: Deep) {}
  }
  @Controller()
  class TopController {
    constructor(readonly middle: Middle) {}
    index() {}
  }
  const { app, http } = await serve((r) => r.get('/', TopController));
  await expect(app.container.resolveAsync(TopController)).rejects.toBe(error);
  await http.get('/').expect(409);
});
