// The app that memory.test.ts runs in a process of its own. Its arguments: the compiled framework, and a folder.
import { join } from 'node:path';

const [framework, folder] = process.argv.slice(2);
const { createApp, defineRoutes, HttpResponse } = await import(framework);
const kept = join(folder, 'kept');

const routes = defineRoutes((app) =>
  app.router('api', { renderer: 'json' }, (r) => {
    r.get('/memory', () => ({ now: process.memoryUsage.rss(), peak: process.resourceUsage().maxRSS * 1024 }));
    r.post('/', async (request) => {
      await request.getParsedBody();
      return Object.keys(await request.getUploadedFiles());
    });
    r.post('/upload', async (request) => {
      const { f: file } = await request.getUploadedFiles();
      await file.moveTo(kept);
      return file.getSize();
    }).limits({ fileSize: 1024 ** 3 });
    r.post(
      '/stream',
      async (request) => {
        let size = 0;
        for await (const chunk of request.getBody()) size += chunk.length;
        return size;
      },
      { stream: true },
    );
    r.get('/download', () => HttpResponse.file(kept));
  }),
);

const app = await createApp({ routes, tempDir: folder });
process.send((await app.listen({ port: 0 })).url);
process.once('disconnect', () => process.exit());
