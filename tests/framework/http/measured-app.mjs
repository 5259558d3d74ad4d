// The app that memory.test.ts runs in a process of its own. Its arguments: a folder, and `plinth` or `bare`.
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createApp, defineRoutes, HttpResponse } from 'plinth-mvc';

const [folder, server] = process.argv.slice(2);
const memory = () => ({ now: process.memoryUsage.rss(), peak: process.resourceUsage().maxRSS * 1024 });

async function sizeOf(chunks) {
  let size = 0;
  for await (const chunk of chunks) size += chunk.length;
  return size;
}

const kept = join(folder, 'kept');

const routes = defineRoutes((app) =>
  app.router('api', { renderer: 'json' }, (r) => {
    r.get('/memory', memory);
    r.post('/', async (request) => {
      await request.getParsedBody();
      return Object.keys(await request.getUploadedFiles());
    });
    r.post('/upload', async (request) => {
      const { f: file } = await request.getUploadedFiles();
      await file.moveTo(kept);
      return file.getSize();
    }).limits({ fileSize: 1024 ** 3 });
    r.post('/stream', (request) => sizeOf(request.getBody()), { stream: true });
    r.get('/download', () => HttpResponse.file(kept));
  }),
);

if (server === 'bare') {
  const bare = createServer((request, response) => {
    void sizeOf(request).then((size) =>
      response.end(JSON.stringify({ data: request.url === '/memory' ? memory() : size })),
    );
  });
  bare.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${bare.address().port}`));
} else {
  const app = await createApp({ routes, tempDir: folder });
  process.send((await app.listen({ port: 0 })).url);
}
process.once('disconnect', () => process.exit());
