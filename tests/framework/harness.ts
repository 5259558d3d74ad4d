import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createApp, createLogger, defineRoutes, Logger, provide, type AppOptions } from 'plinth-mvc';
import supertest from 'supertest';
import { onTestFinished } from 'vitest';

type Define = Parameters<typeof defineRoutes>[0];

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'plinth test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** An app that is closed when the test ends. Its log lines gather in `logs`. */
export async function boot(define: Define, options: Partial<AppOptions> = {}) {
  const logs: Record<string, any>[] = [];
  const logger = createLogger({ destination: { write: (line) => logs.push(JSON.parse(line)) } });
  const app = await createApp({
    routes: defineRoutes(define),
    viewsDir: folderWith(),
    publicDir: folderWith(),
    ...options,
    providers: [provide(Logger, { useValue: logger }), ...(options.providers ?? [])],
  });
  onTestFinished(() => app.close());
  return { app, logs };
}

/** As `boot`, listening on a loopback port. */
export async function serve(define: Define, options: Partial<AppOptions> = {}) {
  const { app, logs } = await boot(define, options);
  const { url } = await app.listen({ port: 0, manageProcess: false });
  return { app, logs, url, http: supertest(url) };
}

/** A raw connection, for requests that no client library would send. */
export async function dial(url: string) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  let received = '';
  socket.on('data', (chunk) => (received += chunk.toString('latin1'))).on('error', () => {});
  const closed = new Promise<string>((resolve) => socket.once('close', () => resolve(received)));
  return { socket, closed, received: () => received };
}
