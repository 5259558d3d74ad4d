import fc from 'fast-check';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { SEED } from '../framework/http/sending.js';
import { anyField, eachOf, serveForm } from '../framework/validation/typing.js';
import { openBrowser } from './browser.js';

async function save(page: Page) {
  expect(await page.locator(':is(input, select):invalid').count()).toBe(0);
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Save' }).click()]);
}

test('any field that Chromium sends untouched gives the value that it was drawn with', async () => {
  const { state, url } = await serveForm();
  const { page } = await openBrowser(url, { locale: 'de' });
  const fields = fc.sample(anyField, { seed: SEED, numRuns: 400 });
  state.fields = eachOf(fields, 'options');
  state.schema = z.strictObject(eachOf(fields, 'schema'));
  await page.goto('/');
  await save(page);
  expect(state.outcome).toEqual(eachOf(fields, 'expected'));
});

test('numbers arrive as they were typed, and labels and links lead to their own controls', async () => {
  const { state, url } = await serveForm();
  const { page } = await openBrowser(url, { locale: 'de' });
  state.fields = {
    price: { type: 'number' },
    stock: { type: 'number' },
    'extras[сыр]': { type: 'checkbox' },
    'extras[лук]': { type: 'checkbox' },
    locked: { type: 'checkbox', value: true, disabled: true },
    sizes: { type: 'checkbox', options: ['small', 'large'], value: ['small'], required: true },
  };
  const extras = z.record(z.string(), z.boolean());
  state.schema = z
    .object({ price: z.number(), stock: z.int(), extras, locked: z.boolean(), sizes: z.array(z.string()) })
    .partial();

  await page.goto('/#field-sizes');
  await page.locator('fieldset:focus').waitFor();
  await page.getByLabel('Price').pressSequentially('12,50');
  await page.getByLabel('Stock').pressSequentially('-1.234');
  await page.getByText('Лук').click();
  await page.getByLabel('small').uncheck();
  await save(page);
  expect(state.outcome).toEqual({ price: 12.5, stock: -1234, extras: { сыр: false, лук: true }, sizes: [] });
});
