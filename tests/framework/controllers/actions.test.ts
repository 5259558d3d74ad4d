import {
  BaseController,
  Controller,
  Delete,
  Get,
  HttpResponse,
  NotFoundError,
  Patch,
  Post,
  provide,
  Put,
  Route,
  singleton,
  Use,
} from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { boot, serve } from '../harness.js';

const providers = [provide('a', { useValue: 'A' }), provide('b', { useValue: 'B' })];
const serving = (controller) => serve((r) => r.controller(controller), { providers });

describe('decorators', () => {
  test('each verb routes its method below the prefix', async () => {
    @Controller('/things')
    class ThingController extends BaseController {
      @Get('/')
      @Post('/')
      @Put('/')
      @Patch('/')
      @Delete('/')
      @Route(['GET', 'POST'], '/both')
      answer() {
        return this.request.getMethod();
      }
    }
    const { http } = await serving(ThingController);
    for (const verb of ['get', 'post', 'put', 'patch', 'delete']) {
      expect((await http[verb]('/things')).body.data).toBe(verb.toUpperCase());
    }
    await http.put('/things/both').expect('Allow', 'GET, HEAD, OPTIONS, POST');
  });

  test('an action gets its @Use values, then the placeholders in order', async () => {
    class Clock {
      now = 12;
    }
    @Controller()
    @Use('b')
    class UseController {
      declare b: string;
      @Get('/{x}/{y:int}[/{z}]')
      @Use('a')
      @Use(Clock)
      show(a: string, clock: Clock, x: string, y: number, z = 'default') {
        return [this.b, a, clock.now, x, y, z];
      }
    }
    const { http } = await serving(UseController);
    expect((await http.get('/x/2')).body.data).toEqual(['B', 'A', 12, 'x', 2, 'default']);
  });

  test("a subclass inherits routes and middleware, and leaves its parent's alone", async () => {
    const stamp = async (request, next) => (await next(request)).withHeader('X-Guard', 'on');
    @Controller('/parent', { middleware: [stamp] })
    class Parent {
      @Get('/who')
      who() {
        return 'parent';
      }
    }
    @Controller('/child')
    class Child extends Parent {
      override who() {
        return 'child';
      }
      @Get('/own')
      own() {}
    }
    const { http } = await serve((r) => [Parent, Child].map((each) => r.controller(each)));
    await http
      .get('/child/who')
      .expect(/"child"/)
      .expect('X-Guard', 'on');
    await http.get('/child/own').expect(204).expect('X-Guard', 'on');
    await http.get('/parent/own').expect(404);
  });
});

describe('a derived path', () => {
  @Controller()
  class UserProfileController {
    @Get()
    index() {
      return [];
    }
    @Get({ name: 'edit' })
    edit(x: string) {
      return [x];
    }
    @Get()
    @Use('a')
    async showHTMLPage(a: string, /* (the key), */ id: number, tab: string = ['a,', ')'].join('')) {
      return [a, id, tab];
    }
  }

  test.each([
    ['/user-profile', []],
    ['/user-profile/index', []],
    ['/user-profile/edit/7', ['7']],
    ['/user-profile/show-html-page/7', ['A', 7, 'a,)']],
    ['/user-profile/show-html-page/7/notes', ['A', 7, 'notes']],
  ])('answers %s', async (path, values) => {
    const { http } = await serving(UserProfileController);
    expect((await http.get(path)).body.data).toEqual(values);
  });

  test('can be named', async () => {
    const { app } = await serving(UserProfileController);
    expect(app.urlFor('edit', { x: 1 })).toBe('/user-profile/edit/1');
  });
});

describe('what an action returns', () => {
  test.each([[{ id: 1 }], ['text'], [0], [false], [null]])(
    'the value %j is sent as a success',
    async (data) => {
      const { http } = await serve((r) => r.get('/', async () => data));
      await http.get('/').expect(200, { status: 'success', data, messages: [] });
    },
  );

  test.each([
    ['a response', () => HttpResponse.text('made', { status: 201 }), 201, 'made'],
    ['nothing', () => {}, 204, ''],
    ['nothing, with a response set', (_, c) => void (c.response = HttpResponse.text('set')), 200, 'set'],
    ['nothing, after a helper', (_, c) => void c.error(422, 'No.'), 422, /"No\."/],
    ['an error', () => new NotFoundError('Gone.'), 404, /Gone\./],
  ])('%s', async (_, action, status, body) => {
    const { http } = await serve((r) => r.get('/', action));
    await http.get('/').expect(status, body);
  });
});

test("overlapping requests never see each other's controller", async () => {
  let release;
  const bothArrived = new Promise((resolve) => (release = resolve));
  let arrived = 0;
  @Controller()
  class SlowController extends BaseController {
    @Get('/{name}')
    async show(name: string) {
      this.response = this.response.withHeader('X-Name', name);
      if (++arrived === 2) release();
      await bothArrived;
      return this.request.getPath();
    }
  }
  const { http } = await serving(SlowController);
  await Promise.all(
    ['ada', 'bob'].map((name) => http.get(`/${name}`).expect('X-Name', name).expect(new RegExp(name))),
  );
});

describe('mistakes stop the boot', () => {
  const action = (Base = class {}) =>
    class HomeController extends Base {
      index() {}
    };
  const booting = (controller, method = 'index') =>
    boot((r) => r.get('/', [controller, method]), {
      providers: [
        provide('user', { lifetime: 'request', useFactory: () => 'ada' }),
        provide('render', { useValue: 1 }),
      ],
    });

  test('an unknown @Use key, on a method or a class', async () => {
    class OnMethod {
      @Use('mialer')
      index() {}
    }
    @Use('mialer')
    class OnClass extends action() {}
    await expect(booting(OnMethod)).rejects.toThrow(/@Use on OnMethod\.index needs 'mialer'.*\n.*provide\(/);
    await expect(booting(OnClass)).rejects.toThrow(/@Use on OnClass needs 'mialer'.*\n.*provide\(/);
  });

  test('a @Use key or an action that would hide a helper', async () => {
    @Use('render')
    class Hiding extends action(BaseController as never) {}
    class Files extends BaseController {
      override download() {
        return HttpResponse.empty();
      }
    }
    await expect(booting(Hiding)).rejects.toThrow(
      "@Use('render') would hide Hiding.render. Choose another key",
    );
    await expect(booting(Files, 'download')).rejects.toThrow(
      /Files\.download \(.*\) has a name .* Rename it/,
    );
  });

  test("a singleton controller that would hold a request's state", async () => {
    @singleton()
    class WithHelpers extends action(BaseController as never) {}
    @singleton()
    @Use('user')
    class WithMember extends action() {}
    await expect(booting(WithHelpers)).rejects.toThrow(/WithHelpers would share .*\nRemove the singleton/);
    await expect(booting(WithMember)).rejects.toThrow(/WithMember would share .*\nRemove the singleton/);
  });

  test('a derived path for a parameter with no name', async () => {
    class ListController {
      @Get()
      show({ id }: { id: string }) {
        return id;
      }
    }
    await expect(serving(ListController)).rejects.toThrow(
      'Parameter 1 of ListController.show has no name. Give the route a path.',
    );
  });
});
