import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { ForbiddenError, provide } from 'plinth-mvc';
import { Database, openDatabase } from 'plinth-mvc/database';
import { Live, provideLive, type LiveOptions } from 'plinth-mvc/live';
import { expect, onTestFinished, vi } from 'vitest';
import { newDatabase } from '../database/test-db.js';
import { folderWith, serve } from '../harness.js';

export const until = (check: () => unknown) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
export const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);

/** A database that several instances can open. */
export async function sharedDatabase() {
  return process.env.TEST_DATABASE_URL ? newDatabase() : `sqlite:${join(folderWith(), 'app.db')}`;
}

/** An app whose route `/:channel` follows that channel, while `guard.isOpen`. */
export async function instance({ database, ...options }: LiveOptions & { database?: string } = {}) {
  const url = database ?? (await newDatabase());
  const guard = { isOpen: true };
  const served = await serve(
    (r) =>
      r.get('/:channel', (request) => {
        if (!guard.isOpen) throw new ForbiddenError();
        return live.follow(request, String(request.params.channel));
      }),
    {
      providers: [
        provide(Database, { useFactory: () => openDatabase({ url }) }),
        provideLive({ pollEvery: 0.02, ...options }),
      ],
    },
  );
  const live: Live = served.app.container.resolve(Live);
  const db = served.app.container.resolve(Database);
  return { ...served, live, db, guard, follow: (path: string, id?: string) => follow(served.url + path, id) };
}

/** Reads a stream. `events` has all after the first, which is `ready`. */
async function follow(url: string, lastEventId: string | undefined) {
  const headers = lastEventId === undefined ? {} : { 'Last-Event-ID': lastEventId };
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    get(url, { headers, agent: false }, resolve).on('error', reject),
  );
  onTestFinished(() => void response.destroy());
  const events: { event: string; id: number; data: string }[] = [];
  let rest = '';
  response.setEncoding('utf8').on('data', (chunk) => {
    const blocks = (rest + chunk).split('\n\n');
    rest = blocks.pop()!;
    for (const lines of blocks.filter((block) => block !== ':').map((block) => block.split('\n'))) {
      const field = (name: string) =>
        lines
          .flatMap((line) => (line.startsWith(`${name}: `) ? [line.slice(name.length + 2)] : []))
          .join('\n');
      events.push({ event: field('event'), id: Number(field('id')), data: field('data') });
    }
  });
  await until(() => expect(events[0]?.event).toBe('live:ready'));
  return {
    response,
    ready: events.shift()!,
    events,
    receives: (...data: unknown[]) =>
      until(() => expect(events.map((each) => each.data)).toEqual(data.map(String))),
    ends: () => until(() => expect(response.complete).toBe(true)),
  };
}
