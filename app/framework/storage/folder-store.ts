import { randomUUID } from 'node:crypto';
import { constants, type BigIntStats } from 'node:fs';
import { lstat, mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, messageOf, PlinthError } from '../plinth-error.js';
import { outage, type ByteRange, type FileInfo, type OpenFile, type Store } from './store.js';

const MISSING = new Set<unknown>(['ENOENT', 'ENOTDIR', 'ELOOP']);
const OUTAGES = new Set<unknown>(['ENOSPC', 'EDQUOT', 'EIO', 'ESTALE', 'EMFILE', 'ENFILE']);

/** Files below a directory. A key's first folder may be a link, as to another disk. No link inside it is followed. */
export class FolderStore implements Store {
  constructor(private readonly directory: string) {}

  async write(key: string, chunks: AsyncIterable<Buffer>): Promise<void> {
    const path = await this.#pathOf(key);
    if (!path) throw new PlinthError('E_INVALID_KEY', `A folder of ${key} is a link, which is not followed.`);
    // No key starts with a dot, and the same folder is sure to be on the same disk.
    const temporary = join(dirname(path), `.${randomUUID()}.partial`);
    try {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await writeToDisk(temporary, chunks);
      await rename(temporary, path);
      await syncFolder(dirname(path));
    } catch (error) {
      await rm(temporary, { force: true }).catch(() => {});
      throw explained(error);
    }
  }

  async stat(key: string): Promise<FileInfo | undefined> {
    const path = await this.#pathOf(key);
    const stats = path && (await lstat(path, { bigint: true }).catch(unlessMissing));
    return stats && stats.isFile() ? infoOf(stats) : undefined;
  }

  async open(key: string, range?: Required<ByteRange>): Promise<OpenFile | undefined> {
    const path = await this.#pathOf(key);
    const file = path && (await open(path, constants.O_RDONLY | constants.O_NOFOLLOW).catch(unlessMissing));
    if (!file) return undefined;
    try {
      return { info: infoOf(await file.stat({ bigint: true })), stream: file.createReadStream({ ...range }) };
    } catch (error) {
      await file.close();
      throw explained(error);
    }
  }

  async delete(key: string): Promise<void> {
    const path = await this.#pathOf(key);
    if (path) await rm(path).catch(unlessMissing);
  }

  /** Gives nothing if the way leads through a link. */
  async #pathOf(key: string): Promise<string | undefined> {
    const names = key.split('/');
    for (let depth = 2; depth < names.length; depth++) {
      const stats = await lstat(join(this.directory, ...names.slice(0, depth))).catch(unlessMissing);
      if (stats?.isSymbolicLink()) return undefined;
    }
    return join(this.directory, key);
  }
}

async function writeToDisk(path: string, chunks: AsyncIterable<Buffer>): Promise<void> {
  const file = await open(path, 'wx', 0o600);
  try {
    for await (const chunk of chunks) await file.appendFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** A new name outlives a power cut only once its folder is written out. Windows and some mounts cannot do that. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  try {
    await folder?.sync();
  } catch (error) {
    if (OUTAGES.has(codeOf(error))) throw error;
  } finally {
    await folder?.close();
  }
}

function infoOf({ size, mtime, mtimeNs, ino }: BigIntStats): FileInfo {
  const etag = `"${[size, mtimeNs, ino].map((part) => part.toString(36)).join('-')}"`;
  return { size: Number(size), modifiedAt: mtime, etag };
}

function unlessMissing(error: unknown): undefined {
  if (!MISSING.has(codeOf(error))) throw explained(error);
}

function explained(error: unknown): unknown {
  return OUTAGES.has(codeOf(error)) ? outage(`The storage's disk failed: ${messageOf(error)}`, error) : error;
}
