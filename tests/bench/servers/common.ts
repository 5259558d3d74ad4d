import type { AddressInfo, Server } from 'node:net';
import { join } from 'node:path';

export const address = { host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) };
export const VIEWS = join(import.meta.dirname, '../servers/views');
export const DATABASE = join(import.meta.dirname, 'articles.sqlite');
export const ORIGIN = 'https://app.example';

export const findUser = (id: number) => ({ id, name: `User ${id}`, email: 'user@example.com', active: true });
export const envelope = <Data>(data: Data) => ({ status: 'success', data, messages: [] });

/** Every title needs escaping, and so does every fifth summary. */
export function makeArticles(count: number) {
  return Array.from({ length: count }, (_, at) => ({
    id: at + 1,
    title: `Part ${at + 1}: <routes> & "views"`,
    author: `Author ${at % 7}`,
    summary: `A few words on what the article is about, ${at % 5 ? 'as a list' : "as a reader's list"} shows them.`,
  }));
}

export function announce(where: string | Server): void {
  const url =
    typeof where === 'string' ? where : `http://${address.host}:${(where.address() as AddressInfo).port}`;
  console.log(`Listening on ${url}`);
  // --cpu-prof writes its file only on an orderly exit.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
}
