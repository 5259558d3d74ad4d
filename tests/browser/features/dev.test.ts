import { expect, test, vi } from 'vitest';
import { environment, expectSuccess, linkedApp } from '../../framework/cli/new-app.js';
import { freePort } from '../../framework/free-port.js';
import { startServer } from '../../framework/server-process.js';
import { openBrowser } from '../browser.js';
import { styleOf } from './visits.js';

const PATIENCE = { timeout: 60_000 };

test(
  'under plinth dev the browser follows each saved asset, with no restart',
  { timeout: 400_000 },
  async () => {
    const app = await linkedApp('--blank');
    await expectSuccess(app.command('add tailwind turbo'));
    const env = environment({ PORT: `${await freePort()}` });
    const dev = await startServer('npm', ['run', 'dev'], { cwd: app.folder, env });
    const { page, problems } = await openBrowser(dev.url);
    const see = (text: string) => page.getByText(text).first().waitFor(PATIENCE);
    const expectStyle = (property: string, value: string) =>
      expect.poll(() => styleOf(page, 'h1', property).catch(String), PATIENCE).toBe(value);
    const script = app.read('app/assets/app.ts');

    await page.goto('/');
    await page.evaluate("window.timers = 0; window.setInterval = () => ++timers; Turbo.visit('/?again')");
    await expect
      .poll(
        () => page.evaluate('performance.getEntriesByName(`${origin}/__plinth/reload.js`).length'),
        PATIENCE,
      )
      .toBe(2);
    await page.waitForResponse('/__plinth/version');
    expect(await page.evaluate('window.timers')).toBe(0);

    app.write(
      'views/home/index.eta',
      app.read('views/home/index.eta').replace('<h1>', '<h1 class="text-xs">'),
    );
    await expectStyle('font-size', '12px');
    app.write('public/app.css', `${app.read('public/app.css')}h1 { font-style: italic }`);
    await expectStyle('font-style', 'italic');
    app.write('app/assets/app.ts', `${script}document.body.append('A saved script');`);
    await see('A saved script');
    expect(problems.filter((text) => text.includes('Content Security Policy'))).toEqual([]);

    app.write('app/assets/app.ts', `${script}const = 1;`);
    await see('The assets do not build');
    await see('app/assets/app.ts:');
    expect(dev.output()).toMatch(/E_ASSETS[^]*app\/assets\/app\.ts:/);

    app.write(
      'app/assets/app.ts',
      `${script}const text: number = 'A mended script';\ndocument.body.append(text);`,
    );
    await see('A mended script');
    await vi.waitUntil(() => /E_TYPE_CHECK[^]*app\/assets\/app\.ts\(/.test(dev.output()), PATIENCE);
    expect(dev.output().match(/Listening/g)).toHaveLength(1);
  },
);
