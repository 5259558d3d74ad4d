import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CLI, copyExample } from '../framework/cli/example-copy.js';
import { freePort } from '../framework/free-port.js';
import { openBrowser } from './browser.js';

const HOME = 'app/controllers/home-controller.ts';
const PATIENCE = { timeout: 60_000 };

test(
  'under plinth dev the browser follows each save, also through errors',
  { timeout: 400_000 },
  async () => {
    const { folder, edit } = copyExample();
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const dev = spawn(process.execPath, [CLI, 'dev'], {
      cwd: folder,
      env: { ...process.env, PORT: `${port}`, SHOP_SECRET: 'hunter2!' },
    });
    const exited = once(dev, 'exit');
    onTestFinished(() => (dev.kill(), exited.then(() => {})));
    let output = '';
    for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (chunk) => (output += chunk));
    await vi.waitUntil(() => output.includes('Listening'), PATIENCE);

    const { page } = await openBrowser(url);
    const see = (text: string) => page.getByText(text).first().waitFor(PATIENCE);
    await page.goto('/');

    edit('views/home/index.eta', "<%= t('home.title') %>", 'A saved view');
    await see('A saved view');
    edit('public/app.css', '--page: #faf8f5', '--page: #fffffe');
    await vi.waitUntil(
      () =>
        page.evaluate('getComputedStyle(document.body).backgroundColor').then(
          (color) => color === 'rgb(255, 255, 254)',
          () => false,
        ),
      PATIENCE,
    );
    const line = edit('views/home/index.eta', 'A saved view', '<%= it.articles) %>');
    await see(`views/home/index.eta:${line} does not compile`);
    edit('views/home/index.eta', '<%= it.articles) %>', 'A mended view');
    await see('A mended view');
    expect(output.match(/Listening/g)).toHaveLength(1);

    edit(HOME, 'newest(3)', 'newest((3)');
    await see('The app cannot start');
    await see('home-controller.ts');
    const throwing =
      "newest(3);\n    throw new Error('Outer', { cause: new Error(`Inner ${process.env.SHOP_SECRET} postgres://app:s3cret@db`) });";
    edit(HOME, 'newest((3)', throwing);
    await see("throw new Error('Outer'");
    await see('Caused by Error: Inner [masked] postgres://app:[masked]@db');
    expect(await page.content()).not.toMatch(/hunter2|s3cret/);

    edit(HOME, throwing, 'newest(3, 1)');
    await see('A mended view');
    await vi.waitUntil(() => /E_TYPE_CHECK[^]*home-controller/.test(output), PATIENCE);

    dev.kill();
    await exited;
    await expect(fetch(url)).rejects.toThrow('fetch failed');
  },
);
