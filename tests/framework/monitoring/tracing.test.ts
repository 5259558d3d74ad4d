import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import {
  BatchSpanProcessor,
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { HttpRequest, Logger, provide } from 'plinth-mvc';
import { FetchClient } from 'plinth-mvc/client';
import { Database, openDatabase, sql } from 'plinth-mvc/database';
import { Job, Jobs, provideJobs } from 'plinth-mvc/jobs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { newDatabase } from '../database/test-db.js';
import { folderWith, serve } from '../harness.js';

const SECRET = 'zebra';
const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';

function startSdk(Processor: any = SimpleSpanProcessor, exporter = new InMemorySpanExporter()) {
  new NodeTracerProvider({ spanProcessors: [new Processor(exporter)] }).register();
  onTestFinished(() => [trace, context, propagation].forEach((part) => part.disable()));
  return () => exporter.getFinishedSpans();
}

@Job('greet', { payload: z.object({ name: z.string() }), attempts: 1 })
class Greet {
  constructor(
    private readonly db: Database,
    private readonly logger: Logger,
  ) {}

  async handle({ name }) {
    await this.db.raw`select count(*) from people`;
    this.logger.info('Greeting');
    throw new RangeError(`Nobody is called ${name}.`);
  }
}

async function startShop() {
  const seen: Record<string, string>[] = [];
  const other = await serve((app) =>
    app.get('/stock/{name}', (request) => {
      seen.push({ parent: request.getHeaderLine('traceparent'), baggage: request.getHeaderLine('baggage') });
      return { inStock: true };
    }),
  );
  const url = await newDatabase();
  const migrations = { people: { up: (db) => db.createTable('people').addColumn('name', 'text').execute() } };
  const shop = await serve(
    (app) => {
      app.get('/people/{name}', async ({ params: { name } }, page) => {
        const db = page.container.resolve(Database);
        await db.raw`select id from people where name = ${name} or name = ${sql.lit(`${name}'s`)} limit 777`;
        await new FetchClient().send(new HttpRequest('GET', `${other.url}/stock/${name}?q=${name}`));
        await page.container.resolve(Jobs).dispatch(Greet, { name: String(name) });
        return page.render('person', { name });
      });
      app.get(
        '/broken/{name}',
        ({ params: { name } }, { container }) =>
          container.resolve(Database).raw`select * from nowhere where name = ${name}`,
      );
    },
    {
      viewsDir: folderWith({ 'person.eta': '<%= it.name %>' }),
      providers: [
        provide(Database, { useFactory: () => openDatabase({ url, migrations }) }),
        ...provideJobs({ jobs: [Greet] }),
      ],
    },
  );
  return { ...shop, seen };
}

test("one trace has a request's queries, calls, view and job, and none of its values", async () => {
  const spans = startSdk();
  const { http, logs, seen } = await startShop();
  await http
    .get(`/people/${SECRET}?q=${SECRET}`)
    .set({ traceparent: `00-${TRACE}-00f067aa0ba902b7-01`, baggage: `name=${SECRET}` })
    .expect(200, SECRET);
  await vi.waitUntil(() => logs.some(({ job }) => job === 'greet'), 10_000);

  const nameOf = (id?: string) => spans().find((span) => span.spanContext().spanId === id)?.name ?? id;
  const tree = spans().map(
    (span) => `${nameOf(span.parentSpanContext?.spanId)} > ${span.name} (${SpanKind[span.kind]})`,
  );
  expect(tree.filter((line) => !/job|plinthJobs|WITH/.test(line))).toEqual([
    'GET /people/{name} > SELECT people (CLIENT)',
    'GET > GET /stock/{name} (SERVER)',
    'GET /people/{name} > GET (CLIENT)',
    'GET /people/{name} > render person (INTERNAL)',
    '00f067aa0ba902b7 > GET /people/{name} (SERVER)',
    'process greet > SELECT people (CLIENT)',
    'GET /people/{name} > process greet (CONSUMER)',
  ]);
  expect(new Set(spans().map((span) => span.spanContext().traceId))).toEqual(new Set([TRACE]));
  expect(seen).toEqual([{ parent: expect.stringContaining(TRACE), baggage: '' }]);
  expect(logs.map(({ msg, trace_id }) => [msg.slice(0, 12), trace_id])).toEqual([
    ['Greeting', TRACE],
    ['A job failed', TRACE],
  ]);

  expect(spans()[0]!.attributes['db.query.text']).toMatch(
    /^select id from people where name = (?:\?|\$1) or name = \? limit \?$/,
  );
  expect(spans().at(-1)).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    attributes: { 'error.type': 'RangeError' },
  });
  expect(
    JSON.stringify(spans().map(({ name, attributes, events, status }) => [name, attributes, events, status])),
  ).not.toContain(SECRET);
});

test('a failure marks its spans, and a missing page names no path', async () => {
  const spans = startSdk();
  const { http, logs } = await startShop();
  const { headers } = await http.get(`/broken/${SECRET}`).expect(500);
  await http.propfind(`/${SECRET}`).expect(404);
  const [query, broken, missing] = spans();
  expect(query).toMatchObject({ name: 'SELECT nowhere', status: { code: SpanStatusCode.ERROR } });
  expect(broken!.attributes).toEqual({
    'http.request.method': 'GET',
    'http.route': '/broken/{name}',
    'http.response.status_code': 500,
    'error.type': '500',
    'plinth.request.id': headers['x-request-id'],
  });
  expect(logs).toMatchObject([{ trace_id: broken!.spanContext().traceId }]);
  expect(missing).toMatchObject({ name: '_OTHER', status: { code: SpanStatusCode.UNSET } });
});

test('the close sends the spans that wait in a batch', async () => {
  const spans = startSdk(BatchSpanProcessor);
  const { app, http } = await serve((routes) => routes.get('/', () => 'Hello'));
  await http.get('/');
  expect(spans()).toEqual([]);
  await app.close();
  expect(spans()).toMatchObject([{ name: 'GET /' }]);
});

test('an exporter that fails at the close gets a warning', async () => {
  const exporter = new InMemorySpanExporter();
  await exporter.shutdown();
  startSdk(BatchSpanProcessor, exporter);
  const { app, http, logs } = await serve((routes) => routes.get('/', () => 'Hello'));
  await http.get('/');
  await app.close();
  expect(logs).toMatchObject([{ msg: 'The last spans could not be sent' }]);
});

test('with no SDK, no trace is sent on or logged', async () => {
  const { http, logs, seen } = await startShop();
  await http
    .get('/people/ada')
    .set({ traceparent: `00-${TRACE}-00f067aa0ba902b7-01` })
    .expect(200);
  await vi.waitUntil(() => logs.some(({ job }) => job === 'greet'), 10_000);
  expect(seen).toEqual([{ parent: '', baggage: '' }]);
  expect(JSON.stringify(logs)).not.toContain('trace_id');
});
