import { describe, expect, test } from 'vitest';
import { BEHAVIOUR, EVERY_TYPE, GUARDED, HELP_DESK, IN_GERMAN, RESOURCES } from './make-samples.js';
import { expectSuccess, linkedApp, PRODUCT } from './new-app.js';

describe('what is generated passes its checks and tests untouched', { timeout: 600_000 }, () => {
  test('in a blank app, with awkward names', async () => {
    const app = await linkedApp('--blank');
    await app.npm('run', 'check');
    for (const line of RESOURCES) await app.make(line);
    await app.npm('run', 'check');
    app.write('tests/app/behaviour.test.ts', BEHAVIOUR);
    expect(await app.npm('test')).toContain('behaviour.test.ts');
  });

  test('in an app with accounts, with every kind of rights', async () => {
    const app = await linkedApp('--accounts');
    for (const line of [...HELP_DESK, ...GUARDED])
      expect(await app.make(line)).not.toContain('Could not edit');
    await app.npm('run', 'check');
    expect(await app.npm('test', 'contracts', 'reminders', 'reactions', 'comments')).toContain(
      'Test Files  12 passed',
    );
  });

  test('in an API app, which gets no pages', async () => {
    const app = await linkedApp('--api');
    await app.npm('run', 'check');
    await app.make(`resource ${PRODUCT} owner:references:User`);
    await app.make('resource Review photo:image? --parent Product --read owner');
    await app.make('controller Stats');
    expect(app.files().filter((path) => /^(?:views|public)\//.test(path))).toEqual([]);
    await app.npm('run', 'check');
    expect(await app.npm('test')).toContain('api-products.test.ts');
  });

  test('in the whole example, with every generator', async () => {
    const app = await linkedApp();
    await app.make('resource Comment body:text posted:datetime article:references author:references:User?');
    await app.make(`resource Product ${EVERY_TYPE}`);
    await app.make('controller SalesReportController index by-month delete');
    await app.make('controller Stats --api');
    await app.make('model Tag name');
    await app.make('middleware ResponseTime');
    await app.make('migration tidy');
    await app.make('migration add-more-to-tags order:int note:text? owner:references:User?');
    await app.npm('run', 'check');
    const tests = ['comments', 'products', 'sales-report', 'stats'];
    expect(await app.npm('test', ...tests)).toContain('Test Files  8 passed');

    // Its owner translates it, and makes German and Berlin's time the default.
    const edit = (path: string, from: string, to: string) => {
      expect(app.read(path)).toContain(from);
      app.write(path, app.read(path).replaceAll(from, to));
    };
    for (const [english, german] of [
      ['New product', 'Neues Produkt'],
      ['Products', 'Produkte'],
      ['Product saved.', "So, das war's & es ist gespeichert."],
      ['Price', 'Preis'],
      ['Article', 'Artikel'],
      ['By month', "Monat für Monat geht's"],
    ])
      edit('config/locales/de.json', `"${english}"`, `"${german}"`);
    const options = "{ defaultLanguage: 'de', timeZone: 'Europe/Berlin' }";
    edit('config/container.ts', 'provideTranslations()', `provideTranslations(${options})`);
    app.write('tests/app/german.test.ts', IN_GERMAN);
    expect(await app.npm('test', 'products', 'sales-report', 'german.test')).toContain(
      'Test Files  5 passed',
    );

    expect(await expectSuccess(app.command('migrate'))).toMatch(/Applied \d+-add-more-to-tags/);
    expect(await expectSuccess(app.command('migrate rollback'))).toMatch(/Rolled back \d+-add-more-to-tags/);
  });
});
