import { readFile, writeFile } from 'node:fs/promises';

const IN_MEMORY = 1024 ** 2;

/** Keeps a copy of passing bytes: in memory while they are few, then in a temporary file. */
export class Spool {
  size = 0;
  #waiting: Buffer[] = [];
  #written = 0;
  #path: string | undefined;

  constructor(private readonly temporaryPath: () => Promise<string>) {}

  async write(chunk: Buffer): Promise<void> {
    this.#waiting.push(chunk);
    this.size += chunk.length;
    if (this.size - this.#written > IN_MEMORY) await this.toFile();
  }

  /** Writes out all that is held, and gives the file's path. */
  async toFile(): Promise<string> {
    this.#path ??= await this.temporaryPath();
    await writeFile(this.#path, this.#waiting, { flag: 'a' });
    this.#waiting = [];
    this.#written = this.size;
    return this.#path;
  }

  async bytes(): Promise<Buffer> {
    return Buffer.concat(this.#path ? [await readFile(this.#path), ...this.#waiting] : this.#waiting);
  }
}
