import { open, type FileHandle } from 'node:fs/promises';

const ENTRY_SIZE = 128;
const STREAM = 2;
const MOST_DIRECTORY_BYTES = 1024 ** 2;
/** Numbers from here on are marks, such as the end of a chain, and no sectors. */
const FIRST_MARK = 0xff_ff_ff_fa;
/** The header says where this many sectors of the allocation table are. A chain of further lists has the rest. */
const LISTED_IN_HEADER = 109;
const MOST_LISTS = 256;

/**
 * The names, in lower case, of the streams at the top of a compound file ([MS-CFB]). An embedded document's streams
 * lie deeper. A damaged file gives those that can be found.
 */
export async function streamsIn(path: string): Promise<string[]> {
  const file = await open(path);
  const directory = await directoryOf(file).finally(() => file.close());
  if (directory.length === 0) return [];

  // The root's children are a binary tree. Each entry has its left and right sibling at 68 and 72, its child at 76.
  const names: string[] = [];
  const ids = new Set([directory.readUInt32LE(76)]);
  for (const id of ids) {
    const entry = directory.subarray(id * ENTRY_SIZE, (id + 1) * ENTRY_SIZE);
    if (entry.length === 0) continue;
    if (entry[66] === STREAM) names.push(entry.toString('utf16le', 0, 64).split('\0')[0]!.toLowerCase());
    ids.add(entry.readUInt32LE(68)).add(entry.readUInt32LE(72));
  }
  return names;
}

async function directoryOf(file: FileHandle): Promise<Buffer> {
  const { buffer: header } = await file.read(Buffer.alloc(512), 0, 512, 0);
  const size = header.readUInt16LE(30) === 12 ? 4096 : 512;
  // What lies past the end of the file reads as marks.
  const sector = async (id: number): Promise<Buffer> =>
    (await file.read(Buffer.alloc(size, 0xff), 0, size, (id + 1) * size)).buffer;

  const lists: Buffer[] = [header.subarray(-4 * LISTED_IN_HEADER)];
  for (let id = header.readUInt32LE(68); id < FIRST_MARK && lists.length < MOST_LISTS;) {
    const list = await sector(id);
    lists.push(list.subarray(0, -4));
    id = list.readUInt32LE(size - 4);
  }
  const table = Buffer.concat(lists);

  const sectors: Buffer[] = [];
  for (let id = header.readUInt32LE(48); id < FIRST_MARK && sectors.length * size < MOST_DIRECTORY_BYTES;) {
    sectors.push(await sector(id));
    const at = 4 * Math.floor((4 * id) / size);
    if (at >= table.length) break;
    id = (await sector(table.readUInt32LE(at))).readUInt32LE((4 * id) % size);
  }
  return Buffer.concat(sectors);
}
