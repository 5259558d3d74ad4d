import type { Page } from 'playwright-core';
import { expect } from 'vitest';

export const SOON = { timeout: 20_000 };

export const styleOf = (page: Page, selector: string, property: string) =>
  page.evaluate(`getComputedStyle(document.querySelector('${selector}')).getPropertyValue('${property}')`);

/** The lab's inline scripts that have run since the page was loaded. */
const expectRan = (page: Page, ...names: string[]) =>
  expect.poll(() => page.evaluate('window.ran'), SOON).toEqual(names);

/** What shows that a feature works, on the lab's pages. */
export const VISITS = {
  async assets(page: Page) {
    const answers = new Map<string, unknown>();
    page.on('response', (response) => {
      const [, name, extension] = /\/shop\/build\/([a-z]+)-.{8}(\.\w+)$/.exec(response.url()) ?? [];
      if (name) answers.set(name + extension, response.ok() && response.headers()['cache-control']);
    });
    await page.goto('lab/1');
    await page.locator('html.js.entry.lazy').waitFor();
    expect(await styleOf(page, '.lab', 'letter-spacing')).toBe('3px');
    expect(await page.locator('link[rel=modulepreload][href*=shared]').count()).toBe(1);
    const files = 'app.css app.js lab.css lab.js shared.js lazy.js lazy.css dot.svg tiny.woff2'.split(' ');
    await expect
      .poll(() => Object.fromEntries(answers), SOON)
      .toMatchObject(Object.fromEntries(files.map((file) => [file, 'public, max-age=31536000, immutable'])));
  },

  async tailwind(page: Page) {
    await page.goto('lab/1');
    // `.hero h1` in the app's own stylesheet is the more specific rule.
    expect(await styleOf(page, '#utility', 'font-size')).toBe('12px');
    expect(await styleOf(page, 'body', 'background-color')).toBe('rgb(250, 248, 245)');
    expect(await styleOf(page, 'h2', 'font-weight')).toBe('700');
    expect(await styleOf(page, '.brand', 'background-image')).toMatch(/\/shop\/build\/favicon-/);
  },

  async turbo(page: Page) {
    await page.goto('lab/1');
    expect(await styleOf(page, 'h2', 'font-style')).toBe('italic');
    await page.getByText('Next').click();
    await expectRan(page, 'page', 'page');
    expect(await styleOf(page, 'h2', 'font-style')).toBe('italic');
    await page.goBack();
    await expectRan(page, 'page', 'page', 'page');
    await page.getByText('Open frame').click();
    await expectRan(page, 'page', 'page', 'page', 'part');

    for (const way of ['Save by link', 'Save by form']) {
      await page.goto('lab/1');
      await page.getByText(way).click();
      await page.waitForURL('lab/3');
      await expectRan(page, 'page', 'page');
    }
  },

  async htmx(page: Page) {
    await page.goto('lab/1');
    await page.getByText('Post by htmx').click();
    await expectRan(page, 'page', 'part');
  },
};

/** A script that the server did not mark must not gain the nonce on its way into the page. */
export async function expectInjectionBlocked(page: Page, problems: string[], control: string) {
  await page.goto('lab/1');
  await page.evaluate("document.cookie = 'inject=1; path=/'");
  await page.getByText(control).click();
  await expect.poll(() => problems.join(), SOON).toMatch(/inline script/);
  expect(await page.evaluate('window.ran')).toEqual(['page', expect.stringMatching(/page|part/)]);
  await page.context().clearCookies({ name: 'inject' });
  problems.length = 0;
}
