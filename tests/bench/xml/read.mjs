// One reader on one file, in a process of its own so that the peak memory is that reader's alone.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';

const [name, path] = process.argv.slice(2);
const seen = { records: 0, titleLength: 0 };

function take(job) {
  seen.records++;
  seen.titleLength += job.title.length;
}

const readers = {
  async plinth() {
    const { readRecords } = await import('../../../dist/app/framework/xml/index.js');
    return async () => {
      for await (const job of readRecords(path, { record: 'job' })) take(job);
    };
  },
  async 'xml-flow'() {
    const { default: flow } = await import('xml-flow');
    return () => once(flow(createReadStream(path).pipe(createGunzip())).on('tag:job', take), 'end');
  },
};

const read = await readers[name]();
const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
await read();
const seconds = (performance.now() - start) / 1000;
const { user, system } = process.cpuUsage(cpuBefore);
const peakBytes = process.resourceUsage().maxRSS * 1024;
console.log(JSON.stringify({ ...seen, seconds, cpuSeconds: (user + system) / 1e6, peakBytes }));
