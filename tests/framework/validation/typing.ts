import fc from 'fast-check';
import { validateBody, validateQuery } from 'plinth-mvc';
import { expect } from 'vitest';
import { z } from 'zod';
import { formsIn } from '../../../app/framework/testing/html-forms.js';
import { folderWith, serve } from '../harness.js';

export interface Drawn {
  options: Record<string, unknown>;
  schema: z.ZodType;
  expected?: unknown;
}

const PAGE = `<!doctype html><title>Form</title><%~ form('save') %>
<% for (const [name, options] of Object.entries(it.fields)) { %><%~ field(name, options) %><% } %>
<button>Save</button></form>`;

/** An app whose form and schema a test sets. `outcome` holds what the last request gave, with its types. */
export async function serveForm() {
  const state: { fields: object; schema: z.ZodType; outcome?: any } = { fields: {}, schema: z.object({}) };
  const keep = async (result: Promise<unknown>) => {
    state.outcome = await result.catch((error) => ({ errors: error.messages ?? error }));
    return 'Done';
  };
  const { http, url } = await serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.get('/', (_, context) => context.render('page', state));
        r.get('/query', (request) => keep(validateQuery(request, state.schema)));
        r.post('/raw', (request) => request.getParsedBody());
        r.post('/', (request) => keep(validateBody(request, state.schema))).name('save');
      }),
    { viewsDir: folderWith({ 'page.eta': PAGE }) },
  );

  async function post(shape: z.ZodRawShape, fields: any, language?: string) {
    state.schema = z.strictObject(shape);
    const headers = language === undefined ? {} : { 'Accept-Language': language };
    const response = await http
      .post('/')
      .set(headers)
      .type('form')
      .send(String(new URLSearchParams(fields)));
    expect(response.status).toBe(200);
    return state.outcome;
  }
  async function draw(fields: object) {
    state.fields = fields;
    const html = (await http.get('/')).text;
    return { html, sent: formsIn(html)[0]!.fields };
  }
  return { state, http, url, post, draw };
}

const drawn = (options: Drawn['options'], schema: z.ZodType, expected = options.value): Drawn => ({
  options,
  schema,
  expected,
});
const text = fc.string({ unit: fc.constantFrom(...Array.from('aÉ7 \t\n"\'<>&,.東😀')), maxLength: 8 });
const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value || 0),
  fc.integer({ min: -999_999, max: 999_999 }).map((value) => value / 1000),
  fc.constantFrom(1.234, 1e21, 1e-7, 1.234e21),
);
const date = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
const moment = fc
  .tuple(date, fc.constantFrom('', '.000', '.12', '.123456'), fc.constantFrom('Z', '+02:00', '-09:30'))
  .map(([at, fraction, zone]) => at.toISOString().slice(0, 19) + fraction + zone);
const momentType = fc.constantFrom('date', 'month', 'week', 'time', 'datetime-local', 'hidden');
const OPTIONS = ['a', ' b ', '"<&', 'сыр'];

/** Any control with a value, its schema, and what saving it untouched must give. */
export const anyField: fc.Arbitrary<Drawn> = fc.oneof(
  fc
    .tuple(fc.constantFrom('text', 'search', 'tel', 'textarea', 'hidden'), text)
    .map(([type, value]) => drawn({ type, value }, z.string())),
  fc
    .constantFrom(
      ['email', ' tess@example.com'],
      ['email', 'tess@bücher.example'],
      ['url', 'https://example.com/a '],
      ['color', '#A0B1C2'],
    )
    .map(([type, value]) => drawn({ type, value }, z.string())),
  fc
    .tuple(fc.constantFrom('number', 'number', 'text', 'hidden', 'select', 'radio'), number)
    .map(([type, value]) => drawn({ type, value, options: [7, value] }, z.number())),
  fc.bigInt().map((value) => drawn({ type: 'number', value }, z.bigint())),
  fc
    .integer({ min: 0, max: 100_000 })
    .map((value) => drawn({ type: 'range', step: 0.001, value: value / 1000 }, z.number())),
  fc.boolean().map((value) => drawn({ type: 'checkbox', value }, z.boolean().optional())),
  fc
    .tuple(fc.constantFrom({ type: 'checkbox' }, { type: 'select', multiple: true }), fc.subarray(OPTIONS))
    .map(([kind, value]) => drawn({ ...kind, options: OPTIONS, value }, z.array(z.string()).optional())),
  fc.tuple(momentType, date).map(([type, value]) => drawn({ type, value }, z.date())),
  fc.tuple(momentType, moment).map(([type, value]) => drawn({ type, value }, z.date(), new Date(value))),
  fc
    .tuple(momentType, moment)
    .map(([type, value]) => drawn({ type, value }, z.iso.datetime({ offset: true }))),
  date.map((at) => drawn({ type: 'datetime-local', value: at.toISOString().slice(0, 16) }, z.string())),
  moment.map((at) => drawn({ type: 'time', value: at.replace(/.*T|Z$/g, '') }, z.string())),
  date.map((at) => drawn({ type: 'date', value: at }, z.iso.date(), at.toISOString().slice(0, 10))),
);

/** One member of each field, by the name that the field is drawn under. */
export const eachOf = (fields: Drawn[], member: keyof Drawn): any =>
  Object.fromEntries(fields.map((field, at) => [`f${at}`, field[member]]));
