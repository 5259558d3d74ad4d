import { once } from 'node:events';
import { discoverFields, readRecords, type ReadProgress, type XmlSource } from '../../xml/index.js';
import { countFlag, isUrl, plain, print, table, usageError, type Command, type Input } from '../command.js';

const COMMON = {
  record: { value: 'element', help: 'The record element. Default: the likeliest' },
  encoding: { value: 'charset', help: 'Overrule the encoding that the file declares' },
};
const details = 'The source may be gzipped or zipped. A source of - is standard input.';

export const fields: Command = {
  args: '<file|url>',
  flags: { ...COMMON, json: { help: 'Print JSON instead of a table' } },
  details,
  async run(input) {
    const found = await discoverFields(sourceOf(input), optionsOf(input));
    if (input.flags.json) return print(JSON.stringify(found, null, 2));
    if (found.record === undefined) return print('The document has no element that looks like a record.');
    const rows = found.fields.map(({ path, count, samples }) => [
      path,
      String(count),
      plain(samples.join(' | ')).slice(0, 80),
    ]);
    print(
      `Record: ${found.record} (${found.sampled} sampled)\n\n${table([['FIELD', 'IN', 'SAMPLES'], ...rows])}`,
    );
  },
};

export const records: Command = {
  args: '<file|url>',
  flags: { ...COMMON, count: { value: 'n', help: 'Stop after this many' } },
  details,
  async run(input) {
    const options = optionsOf(input);
    let left = countFlag(input, 'count') ?? Infinity;
    // Standard input passes once, so it cannot be looked at first.
    const record =
      options.record ??
      (input.args[0] === '-' ? undefined : (await discoverFields(sourceOf(input), options)).record);
    if (record === undefined) throw usageError('Name the record element with --record.');

    const showsProgress = process.stderr.isTTY && !process.stdout.isTTY;
    try {
      for await (const item of readRecords(sourceOf(input), {
        ...options,
        record,
        ...(showsProgress && { onProgress: progressLine() }),
      })) {
        if (!process.stdout.write(`${JSON.stringify(item)}\n`)) await once(process.stdout, 'drain');
        if (--left === 0) break;
      }
    } finally {
      if (showsProgress) process.stderr.write('\r\x1b[K');
    }
  },
};

function sourceOf({ args: [source = ''] }: Input): XmlSource {
  if (source === '-') return process.stdin;
  return isUrl(source) ? new URL(source) : source;
}

function optionsOf({ flags }: Input): { record?: string; encoding?: string; proxyFromEnv: true } {
  return {
    record: flags.record as string | undefined,
    encoding: flags.encoding as string | undefined,
    proxyFromEnv: true,
  };
}

function progressLine(): (progress: ReadProgress) => void {
  let shownAt = 0;
  return ({ bytesRead, totalBytes, records: count }) => {
    if (Date.now() - shownAt < 200) return;
    shownAt = Date.now();
    const share = totalBytes
      ? `${Math.floor((100 * bytesRead) / totalBytes)}%`
      : `${Math.floor(bytesRead / 1e6)} MB`;
    process.stderr.write(`\r${share}, ${count.toLocaleString('en')} records\x1b[K`);
  };
}
