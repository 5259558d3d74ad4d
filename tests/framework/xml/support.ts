import { crc32, deflateRawSync } from 'node:zlib';
import { packTar } from 'modern-tar';
import { readRecords, XmlError, type ReadOptions, type XmlRepair, type XmlSource } from 'plinth-mvc/xml';

export const JOBS =
  '<jobs><job id="1"><title>Café cook</title></job><job id="2"><title>Nurse</title></job></jobs>';
export const RECORDS = [
  { '@id': '1', title: 'Café cook' },
  { '@id': '2', title: 'Nurse' },
];

export async function read(source: XmlSource, options: Partial<ReadOptions> = {}) {
  const records = [];
  for await (const record of readRecords(source, { record: 'job', ...options })) records.push(record);
  return records;
}

export const readText = (xml: string, options?: Partial<ReadOptions>) => read(Buffer.from(xml), options);

/** The records that `recover` gives, and its report. */
export async function recovered(source: XmlSource, options: Partial<ReadOptions> = {}) {
  const repairs: XmlRepair[] = [];
  const records = await read(source, {
    recover: true,
    onRepair: (repair) => repairs.push(repair),
    ...options,
  });
  return { records, repairs, messages: repairs.map(({ message }) => message) };
}

/** The error that reading ends in, and the records that came before it. */
export async function failure(source: XmlSource, options: Partial<ReadOptions> = {}) {
  const records = [];
  try {
    for await (const record of readRecords(source, { record: 'job', ...options })) records.push(record);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return { code: error.code, message: error.message, position: error.position, records };
  }
  throw new Error(`The source was read without an error: ${JSON.stringify(records)}`);
}

/** `bytes` in chunks of these sizes, over and over. */
export async function* inChunks(bytes: Buffer, sizes: number[]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++)
    yield bytes.subarray(at, (at += sizes[turn % sizes.length]!));
}

/** A document that never ends. `state` tells how much was taken from it, and whether it was closed. */
export function endless(chunk = '<job><title>Cook</title></job>'.repeat(100), start = '<jobs>') {
  const state = { bytes: 0, closed: false };
  async function* chunks() {
    try {
      yield Buffer.from(start);
      for (;;) {
        state.bytes += chunk.length;
        yield Buffer.from(chunk);
      }
    } finally {
      state.closed = true;
    }
  }
  return { source: chunks(), state };
}

interface ZipStyle {
  method?: number;
  descriptor?: 'signed' | 'unsigned';
  zip64?: boolean;
  encrypted?: boolean;
}

/** A zip archive, in any of the ways that writers lay one out. */
export function zip(files: Record<string, string | Buffer>, style: ZipStyle = {}) {
  const { method = 8, descriptor, zip64, encrypted } = style;
  const int = (width: number, ...values: number[]) =>
    Buffer.concat(
      values.map((value) => Buffer.from(value.toString(16).padStart(2 * width, '0'), 'hex').reverse()),
    );
  const [entries, directory]: [Buffer[], Buffer[]] = [[], []];
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const data = method === 8 ? deflateRawSync(bytes) : bytes;
    const facts = [crc32(bytes), data.length, bytes.length];
    const [checksum, packed, size] = descriptor ? [0, 0, 0] : (facts as [number, number, number]);
    const common = int(2, 45, (descriptor ? 8 : 0) | (encrypted ? 1 : 0), method, 0, 33);
    const extra = zip64 ? Buffer.concat([int(2, 1, 16), int(8, size, packed)]) : Buffer.alloc(0);
    directory.push(int(4, 0x02014b50), int(2, 45), common, int(4, ...facts), int(2, name.length, 0, 0, 0, 0));
    directory.push(int(4, 0, Buffer.concat(entries).length), name);
    entries.push(
      int(4, 0x04034b50),
      common,
      int(4, checksum, ...(zip64 ? [2 ** 32 - 1, 2 ** 32 - 1] : [packed, size])),
    );
    entries.push(int(2, name.length, extra.length), name, extra, data);
    if (descriptor === 'signed') entries.push(int(4, 0x08074b50));
    if (descriptor) entries.push(int(4, facts[0]!), int(zip64 ? 8 : 4, ...facts.slice(1)));
  }
  const [body, index, count] = [Buffer.concat(entries), Buffer.concat(directory), Object.keys(files).length];
  const end = [int(4, 0x06054b50), int(2, 0, 0, count, count), int(4, index.length, body.length), int(2, 0)];
  return Buffer.concat([body, index, ...end]);
}

/** A tar archive. A name that ends in "/" is a folder, and a long one gets a PAX header. */
export async function tar(files: Record<string, string | Buffer>) {
  const entries = Object.entries(files).map(([name, content]) => ({
    header: {
      name,
      size: Buffer.byteLength(content),
      type: name.endsWith('/') ? ('directory' as const) : ('file' as const),
    },
    body: content,
  }));
  return Buffer.from(await packTar(entries));
}

export const ZIP_STYLES: ZipStyle[] = [0, 8].flatMap((method) =>
  [false, true].flatMap((zip64): ZipStyle[] => [
    { method, zip64 },
    { method, zip64, descriptor: 'signed' },
    ...(method === 8 ? [{ method, zip64, descriptor: 'unsigned' as const }] : []),
  ]),
);
