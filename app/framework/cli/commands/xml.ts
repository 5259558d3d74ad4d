import { once } from 'node:events';
import { statSync } from 'node:fs';
import {
  discoverFields,
  readRecords,
  XmlError,
  type DiscoverOptions,
  type Discovery,
  type ReadProgress,
  type XmlSource,
} from '../../xml/index.js';
import { countFlag, isUrl, plain, print, table, usageError, type Command, type Input } from '../command.js';

const COMMON = {
  record: { value: 'element', help: 'The record element. Default: the likeliest' },
  encoding: { value: 'charset', help: 'Overrule the encoding that the file declares' },
  entry: { value: 'path', help: 'The one file to read in an archive. Default: every XML file' },
  recover: { help: 'Repair malformed XML, and list each repair on standard error' },
  thorough: { help: 'Search the whole file for the record element, not only its start' },
};
const details = 'The source may be packed with gzip, zip or tar. A source of - is standard input.';
const CLEAR_LINE = '\r\x1b[K';

export const fields: Command = {
  args: '<file|url>',
  flags: { ...COMMON, json: { help: 'Print JSON instead of a table' } },
  details,
  async run(input) {
    const found = await discoverFields(sourceOf(input), optionsOf(input)).catch(withFlags);
    if (found.entries && found.entries.length > 1)
      note(`Files: ${found.entries.join(', ')}. Choose one with --entry.`);
    noteGuess(found, input);
    if (input.flags.json) return print(JSON.stringify(found, null, 2));
    if (found.record === undefined) return print('The document has no element that looks like a record.');
    if (found.sampled === 0)
      return print(`Found no "${plain(found.record)}". Try: ${plain(found.candidates.join(', '))}`);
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
    const most = countFlag(input, 'count');
    const record = options.record ?? (await guess(input));
    if (record === undefined) throw usageError('Name the record element with --record.');

    let count = 0;
    const showsProgress = process.stderr.isTTY && !process.stdout.isTTY;
    try {
      for await (const item of readRecords(sourceOf(input), {
        ...options,
        record,
        ...(showsProgress && { onProgress: progressLine() }),
      })) {
        if (!process.stdout.write(`${JSON.stringify(item)}\n`)) await once(process.stdout, 'drain');
        if (++count === most) break;
      }
      if (count === 0) note(`The document has no "${record}". plinth xml fields lists its elements.`);
    } catch (error) {
      withFlags(error);
    } finally {
      if (showsProgress) process.stderr.write(CLEAR_LINE);
    }
  },
};

async function guess(input: Input): Promise<string | undefined> {
  const source = sourceOf(input);
  // A pipe passes once, so it cannot be looked at first.
  if (source === process.stdin || (typeof source === 'string' && statSync(source).isFIFO())) return undefined;
  // The repairs are listed when the records are read.
  const found = await discoverFields(source, { ...optionsOf(input), onRepair: undefined }).catch(withFlags);
  noteGuess(found, input);
  return found.record;
}

function noteGuess({ record, candidates, partial }: Discovery, { flags }: Input): void {
  if (record === undefined || flags.record !== undefined) return;
  const basis = partial ? ', from the start of the document' : '';
  const others = candidates.length > 1 ? `: ${candidates.slice(1).join(', ')}` : '';
  note(`Guessed that the records are "${record}"${basis}. Choose another with --record${others}.`);
}

function note(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${plain(text)}\n`);
}

/** The reader's errors name its options, which are flags here. */
function withFlags(error: unknown): never {
  if (error instanceof XmlError)
    error.message = error.message.replaceAll(/"(recover|entry|encoding)" option/g, '--$1 option');
  throw error;
}

function sourceOf({ args: [source = ''] }: Input): XmlSource {
  if (source === '-') return process.stdin;
  return isUrl(source) ? new URL(source) : source;
}

function optionsOf({ flags }: Input): DiscoverOptions {
  const { record, encoding, entry } = flags as Partial<Record<string, string>>;
  return {
    record,
    encoding,
    entry,
    recover: flags.recover === true,
    onRepair: ({ message }) => note(message),
    surveySize: flags.thorough ? Infinity : undefined,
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
