import { copyFile, mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, PlinthError } from '../../plinth-error.js';
import { FileSource } from '../body/body-source.js';
import { MessageBody } from '../body/message-body.js';

export interface UploadedFileInit {
  /** Where the content is now. `moveTo()` takes it from there. */
  path: string;
  size?: number | null;
  clientFilename?: string | null;
  clientMediaType?: string | null;
  /** One of PSR-7's error codes. Default 0, for none. */
  error?: number;
}

/** A file that came with a request. Unless it is moved, it is deleted when the request ends. */
export class UploadedFile {
  readonly #file: UploadedFileInit;
  #moved = false;

  constructor(file: UploadedFileInit) {
    this.#file = { ...file };
  }

  getStream(): MessageBody {
    return new MessageBody(new FileSource(this.#currentPath(), this.getSize()));
  }

  /** Moves the file, once, creating folders as needed. Never build `target` from the client's file name. */
  async moveTo(target: string): Promise<void> {
    const path = this.#currentPath();
    if (!target) throw new PlinthError('E_INVALID_PATH', 'moveTo() needs the path to move the file to.');
    this.#moved = true;
    try {
      await mkdir(dirname(target), { recursive: true });
      await move(path, target);
    } catch (error) {
      this.#moved = false;
      throw error;
    }
  }

  getSize(): number | null {
    return this.#file.size ?? null;
  }

  /** Always 0 for a file that Plinth received: a failed upload fails its request. */
  getError(): number {
    return this.#file.error ?? 0;
  }

  /** What the client calls the file, without any folder. Do not trust it. */
  getClientFilename(): string | null {
    return this.#file.clientFilename ?? null;
  }

  /** What the client says that the file is. Do not trust it. */
  getClientMediaType(): string | null {
    return this.#file.clientMediaType ?? null;
  }

  #currentPath(): string {
    if (this.getError() !== 0)
      throw new PlinthError('E_UPLOAD_FAILED', `The upload failed with code ${this.getError()}.`);
    if (this.#moved)
      throw new PlinthError('E_UPLOAD_MOVED', 'The file has been moved. Read it from its new place.');
    return this.#file.path;
  }
}

/** A new tree with the same files. Any other leaf is refused. */
export function copyFiles<Tree>(node: Tree): Tree {
  if (node instanceof UploadedFile || node === undefined) return node;
  if (Array.isArray(node)) return node.map(copyFiles) as Tree;
  if (typeof node === 'object' && node !== null) {
    return Object.fromEntries(Object.entries(node).map(([name, child]) => [name, copyFiles(child)])) as Tree;
  }
  throw new PlinthError(
    'E_INVALID_UPLOADS',
    'withUploadedFiles() takes a tree whose leaves are UploadedFile objects.',
  );
}

async function move(from: string, to: string): Promise<void> {
  try {
    await rename(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    await copyFile(from, to);
    await rm(from);
  }
}
