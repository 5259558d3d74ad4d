import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

export const MEBIBYTE = 1024 ** 2;

/** A source of up to 256 MiB that counts what is taken from it. */
export function flood() {
  const chunk = Buffer.alloc(64 * 1024, 'x');
  const source = Object.assign(
    new Readable({
      read() {
        source.taken += chunk.length;
        this.push(source.taken > 256 * MEBIBYTE ? null : chunk);
      },
    }),
    { taken: 0 },
  );
  return source;
}

/** How much has been taken from a flood once nothing more is. */
export async function takenAtRest(source: { taken: number }) {
  for (let last = 0; last === 0 || last !== source.taken; await sleep(100)) last = source.taken;
  return source.taken;
}

/** A promise that the test resolves. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export const get = (path: string, ...headers: string[]) =>
  [`GET ${path} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n');
