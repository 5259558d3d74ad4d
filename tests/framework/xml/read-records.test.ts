import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { readRecords, type ReadProgress } from 'plinth-mvc/xml';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { endless, failure, inChunks, JOBS, read, readText, RECORDS, zip } from './support.js';

describe('a record', () => {
  test('has attributes, repeated and nested elements, CDATA and prefixes', async () => {
    const xml = `<?xml version="1.0"?>
      <jobs xmlns:g="urn:g"><publisher>Acme</publisher>
        <job id="7">
          <title>R&amp;D <!-- draft -->lead&#x21;</title>
          <tag>a</tag><tag>b</tag>
          <location><city>Köln</city></location>
          <g:pay currency="EUR">50</g:pay>
          <body><![CDATA[<p>Hi & bye</p>]]></body>
          <remote/>
        </job>
      </jobs>`;
    expect(await readText(xml)).toStrictEqual([
      {
        '@id': '7',
        title: 'R&D lead!',
        tag: ['a', 'b'],
        location: { city: 'Köln' },
        'g:pay': { '@currency': 'EUR', '#text': '50' },
        body: '<p>Hi & bye</p>',
        remote: '',
      },
    ]);
  });

  test('is an object even when it is empty or only text', async () => {
    expect(await readText('<a><job/><job> </job><job>Cook</job></a>')).toEqual([{}, {}, { '#text': 'Cook' }]);
  });

  test('keeps its prototype whatever its fields are called', async () => {
    const [record] = await readText('<job><__proto__><a>1</a></__proto__><constructor>x</constructor></job>');
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(Object.entries(record!)).toEqual([['constructor', 'x']]);
  });

  test('does not keep the rest of the file in memory through one of its fields', async () => {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    const heap = () => (collect(), process.memoryUsage().heapUsed);
    const job = `<job id="a-long-identifier"><title>A rather long title</title><b>${'x'.repeat(50_000)}</b></job>`;
    const [before, kept] = [heap(), [] as unknown[]];
    for await (const record of readRecords(endless(job).source, { record: 'job' }))
      if (kept.push(record['@id'], record.title) === 800) break;
    expect(heap() - before).toBeLessThan(5e6);
    expect(kept).toHaveLength(800);
  });
});

describe('the record option', () => {
  const xml = '<job><job n="1"><job n="2"/></job><old><job n="3"/></old></job>';

  test.each([
    ['job/job', [{ '@n': '1', job: { '@n': '2' } }]],
    ['old/job', [{ '@n': '3' }]],
    ['/job/job/job', [{ '@n': '2' }]],
    ['/old/job', []],
    ['job', [{ job: { '@n': '1', job: { '@n': '2' } }, old: { job: { '@n': '3' } } }]],
  ])('%s selects the outermost elements at that path', async (record, expected) => {
    expect(await readText(xml, { record })).toEqual(expected);
  });

  test('finds nothing in an export without records', async () => {
    expect(await readText('<jobs><publisher>Acme</publisher></jobs>')).toEqual([]);
  });

  test.each(['Job', 'ns2:job'])('says so when the document spells it %s', async (name) => {
    expect(await failure(Buffer.from(`<jobs><${name}/></jobs>`))).toMatchObject({
      code: 'unknown_record',
      message: `No element is named "job". Did you mean "${name}"?`,
    });
  });

  test('says so when the document spells a parent another way', async () => {
    expect(await failure(Buffer.from('<s:Jobs><job/></s:Jobs>'), { record: '/jobs/job' })).toMatchObject({
      code: 'unknown_record',
      message: 'No element is named "/jobs/job". Did you mean "/s:Jobs/job"?',
    });
  });

  test.each([
    { record: '' },
    { record: '//job' },
    { record: undefined },
    { maxDepth: 0 },
    { maxRecordSize: NaN },
  ])('%o is refused by name', async (options) => {
    await expect(readText(JOBS, options)).rejects.toThrow(`E_INVALID_OPTION: ${Object.keys(options)[0]} is`);
  });
});

describe('the loop', () => {
  test('reads no further than it has asked for, and closes the source when it is left', async () => {
    const { source, state } = endless();
    for await (const _ of readRecords(source, { record: 'job' })) {
      for (let turn = 0; turn < 50; turn++) await setImmediate();
      break;
    }
    expect(state.bytes).toBeLessThan(10_000);
    await vi.waitFor(() => expect(state.closed).toBe(true));
  });

  test.each([
    ['gzip', gzipSync],
    ['zip', (xml: string) => zip({ 'jobs.xml': xml })],
  ])('holds back a %s source too', async (_, pack) => {
    const jobs = Array.from({ length: 100_000 }, (_, id) => `<job id="${(id * 48271) % 1_000_003}"/>`);
    const packed = pack(`<jobs>${jobs.join('')}</jobs>`);
    let taken = 0;
    async function* counted() {
      for await (const chunk of inChunks(packed, [4096])) yield ((taken += chunk.length), chunk);
    }
    for await (const _ of readRecords(counted(), { record: 'job' })) {
      for (let turn = 0; turn < 2000; turn++) await setImmediate();
      break;
    }
    expect(taken).toBeLessThan(packed.length / 4);
  });

  test('gets a record before the rest of the document has arrived', async () => {
    async function* stalling() {
      yield '<jobs><job id="1"/>';
      await new Promise(() => {});
    }
    const records = readRecords(stalling(), { record: 'job' });
    expect((await records.next()).value).toEqual({ '@id': '1' });
    await records.return();
  });

  function countTurns() {
    const counter = { turns: 0, running: true };
    onTestFinished(() => void (counter.running = false));
    void (async () => {
      for (; counter.running; counter.turns++) await setImmediate();
    })();
    return counter;
  }

  test('lets the event loop turn while it reads bytes that hold no records', async () => {
    const counter = countTurns();
    await readText(`<jobs>${'<x>skipped</x>'.repeat(100_000)}</jobs>`);
    expect(counter.turns).toBeGreaterThanOrEqual(20);
  });

  test('lets the event loop turn when its own body is slow', async () => {
    const counter = countTurns();
    const turns = new Set();
    for await (const _ of readRecords(Buffer.from(`<a>${'<job/>'.repeat(4)}</a>`), { record: 'job' })) {
      turns.add(counter.turns);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
    }
    expect(turns.size).toBe(4);
  });
});

describe('progress', () => {
  const xml = `<jobs>${Array.from({ length: 20_000 }, (_, id) => `<job id="${id}"/>`).join('')}</jobs>`;

  test.each([
    ['plain', Buffer.from(xml)],
    ['gzip', gzipSync(xml)],
    ['zip', zip({ 'jobs.xml': xml })],
  ])('of a %s source rises to its size', async (_, bytes) => {
    const reports: ReadProgress[] = [];
    await read(bytes, { onProgress: (progress) => reports.push(progress) });
    const counts = reports.map(({ bytesRead }) => bytesRead);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect(new Set(reports.map(({ records }) => records)).size).toBeGreaterThan(4);
    expect(reports.at(-1)).toEqual({ bytesRead: bytes.length, totalBytes: bytes.length, records: 20_000 });
  });

  test('of a stream has no total', async () => {
    const onProgress = vi.fn();
    expect(await read(inChunks(Buffer.from(JOBS), [9]), { onProgress })).toEqual(RECORDS);
    expect(onProgress).toHaveBeenLastCalledWith({
      bytesRead: Buffer.byteLength(JOBS),
      totalBytes: null,
      records: 2,
    });
  });
});

describe('a signal', () => {
  const reason = new Error('Cancelled.');

  test('stops the loop before the next record', async () => {
    const [controller, { source, state }] = [new AbortController(), endless()];
    const records = readRecords(source, { record: 'job', signal: controller.signal });
    await records.next();
    controller.abort(reason);
    await expect(records.next()).rejects.toBe(reason);
    await vi.waitFor(() => expect(state.closed).toBe(true));
  });

  test.each([
    ['plain', Buffer.from('<jobs>')],
    ['gzip', gzipSync(JOBS).subarray(0, 30)],
    ['zip', zip({ 'jobs.xml': JOBS }).subarray(0, 60)],
  ])('ends the wait for a stalled %s source', async (_, start) => {
    const controller = new AbortController();
    async function* stalling() {
      yield start;
      void setImmediate().then(() => controller.abort(reason));
      await new Promise(() => {});
    }
    await expect(read(stalling(), { signal: controller.signal })).rejects.toBe(reason);
  });

  test('that is already aborted gives no record', async () => {
    const records = readRecords(Buffer.from(JOBS), { record: 'job', signal: AbortSignal.abort(reason) });
    await expect(records.next()).rejects.toBe(reason);
  });
});
