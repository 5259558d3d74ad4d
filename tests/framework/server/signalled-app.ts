// The program that signals.test.ts compiles and runs. It reports on standard output.
import { once } from 'node:events';
import { createApp, defineRoutes, HttpResponse, provide } from 'plinth-mvc';

const [shutdownTimeout, disposal] = process.argv.slice(2);
const released = once(process, 'message');
const never = new Promise(() => {});

const app = await createApp({
  limits: { shutdownTimeout: Number(shutdownTimeout) },
  providers: [
    provide('database', {
      useFactory: () => ({}),
      dispose: () => (disposal === 'hangs' ? never : console.log('database closed')),
    }),
  ],
  routes: defineRoutes((routes) =>
    routes.router('web', {}, (r) => {
      r.get('/quick', () => HttpResponse.text('quick'));
      r.get('/held', async () => {
        console.log('started');
        await released;
        console.log('finished');
        return HttpResponse.text('held');
      });
      r.get('/events', () =>
        HttpResponse.events({ [Symbol.asyncIterator]: () => ({ next: () => never as never }) }),
      );
      r.get('/forget', () => void Promise.reject(new Error('Forgotten')));
    }),
  ),
});
process.send!((await app.listen({ port: 0 })).url);
