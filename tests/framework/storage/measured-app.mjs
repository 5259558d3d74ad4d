// The app that measure.ts runs in a process of its own. Its arguments: a folder, and a STORAGE_URL.
import { createApp, defineRoutes } from 'plinth-mvc';
import { provideStorage, Storage } from 'plinth-mvc/storage';

const [directory, url] = process.argv.slice(2);
const KEY = 'uploads/large.bin';

const routes = defineRoutes((app) =>
  app.router('api', { renderer: 'json' }, (r) => {
    r.get('/memory', () => ({ now: process.memoryUsage.rss(), peak: process.resourceUsage().maxRSS * 1024 }));
    r.put('/file', (request) => storage.put(KEY, request.getBody()).then(() => 'stored'), { stream: true });
    r.get('/file', (request) => storage.response(request, KEY));
  }),
);

const app = await createApp({ routes, providers: [provideStorage({ url, directory })] });
const storage = app.container.resolve(Storage);
process.send((await app.listen({ port: 0 })).url);
process.once('disconnect', () => process.exit());
