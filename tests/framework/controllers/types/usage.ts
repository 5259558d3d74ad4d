// Compiled by types.test.ts, and never run.
import {
  createApp,
  defineRoutes,
  loadEnv,
  provide,
  type Container,
  type Context,
  type HttpResponse,
  type ServerRequest,
} from 'plinth-mvc';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';

abstract class Clock {
  abstract now(): Date;
}
class Search {
  readonly index: string = '';
}
declare const container: Container;

expectTypeOf(container.resolve(Clock)).toEqualTypeOf<Clock>();
expectTypeOf(container.resolve('key')).toBeUnknown();
expectTypeOf(container.resolveAsync(Clock)).toEqualTypeOf<Promise<Clock>>();
expectTypeOf(loadEnv(z.object({ PORT: z.coerce.number() }))).toEqualTypeOf<{ PORT: number }>();

provide(Search, {
  inject: [Clock],
  useFactory: async (clock, rest) => {
    expectTypeOf(clock).toEqualTypeOf<Clock>();
    expectTypeOf(rest).toEqualTypeOf<Container>();
    return new Search();
  },
  dispose: (search) => expectTypeOf(search).toEqualTypeOf<Search>(),
});
provide(Search, { inject: ['index'], useFactory: (index: string) => ({ index }) });
// @ts-expect-error A class must fit its token.
provide(Clock, { useClass: Search });
// @ts-expect-error So must a value.
provide(Clock, { useValue: 1 });
// @ts-expect-error There is no such lifetime.
provide(Search, { useClass: Search, lifetime: 'scoped' });

const routes = defineRoutes((app) => {
  app.get('/', (request, context) => {
    expectTypeOf(request).toEqualTypeOf<ServerRequest>();
    expectTypeOf(context).toEqualTypeOf<Context>();
    expectTypeOf(context.render('home')).toEqualTypeOf<HttpResponse>();
  });
  // @ts-expect-error A string names a controller and an action.
  app.get('/a', 'HomeController');
  // @ts-expect-error A middleware returns a response.
  app.get('/b', () => 1).middleware(() => {});
  // @ts-expect-error There is no such renderer.
  app.router('feed', { renderer: 'xml' });
  // @ts-expect-error An identity cannot be async.
  app.router('beta', { identity: async () => true });
});

// @ts-expect-error An errors controller has show().
await createApp({ routes, errorsController: Search });
