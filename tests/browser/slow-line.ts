import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { Locator } from 'playwright-core';
import { onTestFinished } from 'vitest';

/** A way to the app on which requests arrive at once, and the answer to a POST takes two seconds. */
export async function slowLine(url: string) {
  const sockets = new Set<Socket>();
  const line = { url: '', posts: 0 };
  const server = createServer((browser) => {
    const app = connect(Number(new URL(url).port), '127.0.0.1');
    browser.on('data', (chunk) => {
      if (chunk.toString('latin1', 0, 5) !== 'POST ') return;
      line.posts++;
      app.pause();
      setTimeout(() => app.resume(), 2000);
    });
    browser.on('data', (chunk) => app.write(chunk));
    app.on('data', (chunk) => browser.write(chunk));
    for (const socket of [browser, app]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => [browser, app].map((end) => end.destroy()));
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  line.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return line;
}

/** As someone does who thinks that the first click was missed. */
export async function clickTwice(button: Locator) {
  await button.scrollIntoViewIfNeeded();
  const { x, y } = (await button.boundingBox())!;
  const { mouse } = button.page();
  await mouse.click(x + 5, y + 5);
  await new Promise((resolve) => setTimeout(resolve, 750));
  await mouse.click(x + 5, y + 5);
}
