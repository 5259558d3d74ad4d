import fc from 'fast-check';
import { validateBody, validateQuery } from 'plinth-mvc';
import { Translator } from 'plinth-mvc/i18n';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Visitor } from '../../../app/framework/testing/visitor.js';
import { fromWallTime, toWallTime } from '../../../app/framework/wording/zones.js';
import { serveTranslated } from './translated.js';

describe('in a time zone', () => {
  async function start(at: z.ZodType, value?: unknown) {
    const inBerlin = (context: any) =>
      context.container.resolve(Translator).prefer({ timeZone: 'Europe/Berlin' });
    const { url, app, http } = await serveTranslated(
      { en: {} },
      (r) => {
        r.get('/', (_, context) => (inBerlin(context), context.render('form', { value })));
        r.get('/list', (request, context) => (inBerlin(context), validateQuery(request, z.object({ at }))));
        r.post('/', (request, context) => (inBerlin(context), validateBody(request, z.object({ at })))).name(
          'save',
        );
      },
      {
        views: {
          'form.eta':
            "<%~ form('save') %><%~ field('at', { type: 'datetime-local', value: it.value }) %></form>",
        },
      },
    );
    const visitor = new Visitor(url, app.container, url);
    const send = async (typed?: string) => visitor.follow(visitor.submit('/', typed ? { at: typed } : {}));
    return { http, send };
  }

  describe.each([
    ['z.date()', z.date()],
    ['z.coerce.date()', z.coerce.date()],
    ['z.iso.datetime()', z.iso.datetime()],
  ])('%s', (_, at) => {
    test('gets the moment that was meant, and the first of an hour that comes twice', async () => {
      const { send } = await start(at);
      expect((await send('2030-01-15T09:30')).body.data.at).toBe('2030-01-15T08:30:00.000Z');
      expect((await send('2030-07-15T09:30')).body.data.at).toBe('2030-07-15T07:30:00.000Z');
      expect((await send('2030-10-27T02:30')).body.data.at).toBe('2030-10-27T00:30:00.000Z');
    });

    test('refuses a time that the clocks skip, and keeps it in the field', async () => {
      const { text } = await (await start(at)).send('2030-03-31T02:30');
      expect(text).toContain('At is a time that does not exist in Europe/Berlin, as the clocks go forward.');
      expect(text).toContain('value="2030-03-31T02:30:00"');
    });

    test('keeps an untouched moment, also in the second of two like hours', async () => {
      const { http, send } = await start(at, '2030-10-27T01:30:00.000Z');
      expect((await http.get('/')).text).toContain('value="2030-10-27T02:30:00"');
      expect((await send()).body.data.at).toBe('2030-10-27T01:30:00.000Z');
    });
  });

  test('a filter goes by it too, but neither a day, nor JSON, nor a time that names its zone', async () => {
    const { http } = await start(z.date());
    const filter = async (at: string) => (await http.get('/list').query({ at })).body.data.at;
    expect(await filter('2030-01-15T09:30')).toBe('2030-01-15T08:30:00.000Z');
    expect(await filter('2030-01-15')).toBe('2030-01-15T00:00:00.000Z');
    expect(await filter('2030-01-15T09:30+05:00')).toBe('2030-01-15T04:30:00.000Z');
    expect((await http.post('/').send({ at: '2030-01-15T09:30' })).body.data.at).toBe(
      '2030-01-15T09:30:00.000Z',
    );
  });

  test('free text gets an untouched moment back as it was', async () => {
    const { send } = await start(z.string(), '2030-01-15T08:30:00Z');
    expect((await send()).body.data.at).toBe('2030-01-15T08:30:00Z');
  });

  test.each([z.string(), z.iso.datetime({ local: true }), z.string().pipe(z.coerce.date())])(
    'text that was drawn from a moment comes back as one when it is edited (%#)',
    async (at) => {
      const { send } = await start(at, '2030-01-31T23:30:00Z');
      expect((await send('2030-02-01T00:45')).body.data.at).toBe('2030-01-31T23:45:00.000Z');
      expect((await send('2030-03-31T02:30')).text).toContain('does not exist');
    },
  );

  test("a zone's clock shows what Intl says, and leads back to a moment with that reading", () => {
    const zones = fc.constantFrom(
      'Europe/Berlin',
      'America/St_Johns',
      'Australia/Lord_Howe',
      'Pacific/Apia',
      'Asia/Kathmandu',
      'Africa/Monrovia',
    );
    fc.assert(
      fc.property(fc.integer({ min: -2e9, max: 2e9 }), zones, (seconds, timeZone) => {
        const moment = new Date(seconds * 1000);
        const wall = toWallTime(moment, timeZone);
        expect(wall.toISOString().slice(0, 19).replace('T', ' ')).toBe(
          moment.toLocaleString('sv', { timeZone }),
        );
        expect(toWallTime(fromWallTime(wall, timeZone)!, timeZone)).toEqual(wall);
      }),
      { seed: 1, numRuns: 300 },
    );
    // Samoa left out a whole day.
    expect(fromWallTime(new Date('2011-12-30T12:00Z'), 'Pacific/Apia')).toBeUndefined();
  });
});
