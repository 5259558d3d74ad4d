// Compares readRecords with xml-flow. docs/xml.md describes the method.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { discoverFields } from '../../../dist/app/framework/xml/index.js';
import { generate } from './generate.mjs';

const MB = 1e6;
const [LEAST_RATIO, MOST_MEMORY] = [3, 200 * MB];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, alone: { type: 'boolean', default: false } },
});
const [, amount, unit] = /^(\d+(?:\.\d+)?)(MB|GB)$/i.exec(positionals[0] ?? '100MB') ?? [];
const runs = Number(values.runs);
if (!amount || !(runs >= 1)) stop('Usage: npm run bench:xml -- [500MB | 5GB] [--runs 3] [--alone]');
if (!values.alone && !existsSync(join(import.meta.dirname, '../node_modules/xml-flow')))
  stop('xml-flow is not installed. Run: npm ci --prefix tests/bench');

const folder = mkdtempSync(join(tmpdir(), 'plinth-bench-'));
const path = join(folder, 'jobs.xml.gz');
const exiting = new AbortController();
process.on('exit', () => {
  exiting.abort();
  rmSync(folder, { recursive: true, force: true });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0]?.model}`);
const made = await generate(path, amount * (unit.toUpperCase() === 'GB' ? 1000 * MB : MB));
console.log(
  `${made.records} records, ${inMb(made.bytes)} MB of XML, ${inMb(statSync(path).size)} MB gzipped`,
);

const start = performance.now();
await discoverFields(path);
console.log(`discoverFields: ${Math.round(performance.now() - start)} ms`);

const results = values.alone ? { plinth: [] } : { plinth: [], 'xml-flow': [] };
for (let run = 0; run < runs; run++) {
  for (const name in results) results[name].push(await measure(name));
}

const peak = (name) => Math.max(...results[name].map((result) => result.peakBytes));
const row = (name) => ({
  'MB/s': inMb(made.bytes / median(name, 'seconds')),
  'MB/s of CPU time': inMb(made.bytes / median(name, 'cpuSeconds')),
  'records/s': Math.round(made.records / median(name, 'seconds')),
  'peak RSS, MB': inMb(peak(name)),
});
console.table(Object.fromEntries(Object.keys(results).map((name) => [name, row(name)])));

if (!values.alone) {
  const ratio = (key) => median('xml-flow', key) / median('plinth', key);
  console.log(`Ratio: ${ratio('seconds').toFixed(2)} (${ratio('cpuSeconds').toFixed(2)} in CPU time)`);
  if (ratio('seconds') < LEAST_RATIO) stop(`The ratio is below ${LEAST_RATIO}.`);
}
if (peak('plinth') >= MOST_MEMORY) stop(`The peak RSS is not under ${inMb(MOST_MEMORY)} MB.`);

async function measure(name) {
  const command = [join(import.meta.dirname, 'read.mjs'), name, path];
  const { stdout } = await promisify(execFile)(process.execPath, command, { signal: exiting.signal });
  const result = JSON.parse(stdout);
  if (result.records !== made.records || result.titleLength !== made.titleLength)
    stop(`${name} read something other than what was generated: ${stdout}`);
  return result;
}

function median(name, key) {
  const sorted = results[name].map((result) => result[key]).toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function inMb(bytes) {
  return Math.round(bytes / (MB / 10)) / 10;
}

function stop(message) {
  console.error(message);
  process.exit(1);
}
