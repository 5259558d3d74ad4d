import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

/** Loopback, by a name that the browser does not trust as it does localhost. */
export const INSECURE_HOST = 'shop.test';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1`,
];
const SCREENS = { phone: { width: 375, height: 700 }, desktop: { width: 1200, height: 800 } };

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  const path = process.env.CHROMIUM_PATH ?? onPath.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM_PATH.');
  return path;
}

/** A page in a new browser. `problems` gathers console errors, CSP reports and requests to other sites. */
export async function openBrowser(
  baseURL: string,
  { javaScriptEnabled = true, locale = 'en-US', otherOrigins = [] as string[] } = {},
) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  onTestFinished(() => browser.close());
  const page = await (await browser.newContext({ baseURL, javaScriptEnabled, locale })).newPage();
  const problems: string[] = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  await page.route(
    (url) => ![new URL(baseURL).origin, ...otherOrigins].includes(url.origin),
    (route) => (problems.push(`Outside request: ${route.request().url()}`), route.abort()),
  );
  return { page, problems };
}

/** Checks the page with axe in light and dark, on a phone and a desktop. SCREENSHOTS names a folder for pictures. */
export async function expectSound(page: Page, name: string) {
  await page.waitForLoadState();
  await page.evaluate(axe.source);
  for (const [screen, size] of Object.entries(SCREENS)) {
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.setViewportSize(size);
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
      expect(
        violations.map(({ id, nodes }) => `${name}, ${screen}, ${colorScheme}: ${id} at ${nodes[0]?.html}`),
      ).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(size.width);

      const folder = process.env.SCREENSHOTS;
      if (!folder) continue;
      mkdirSync(folder, { recursive: true });
      await page.screenshot({ path: join(folder, `${name}-${screen}-${colorScheme}.png`), fullPage: true });
    }
  }
}
