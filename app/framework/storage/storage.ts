import { randomUUID } from 'node:crypto';
import { PROVIDED_BY } from '../container/token.js';
import { MessageBody, type BodyInit } from '../http/body/message-body.js';
import { HttpError, NotFoundError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { wrongArgument } from '../http/message/arguments.js';
import { errorNotice, phraseOf } from '../http/notice.js';
import type { ServerRequest } from '../http/server-request.js';
import { checkUpload, type UploadRules } from '../http/uploads/store-upload.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { ValidationError } from '../validation/validation-error.js';
import { fileResponse, type FileResponseOptions } from './file-response.js';
import { assertKey, isInside, isWellFormed } from './keys.js';
import { resizeImage, type ImageOptions } from './resize-image.js';
import type { ByteRange, FileInfo, Store } from './store.js';
import { StoredSource } from './stored-source.js';

export interface UploadOptions extends UploadRules {
  /** Stores what `resizeImage()` makes of the file. `{}` only turns it upright and strips its metadata. */
  image?: ImageOptions;
  /** Makes a refusal a `ValidationError` of this field, so that a page's form comes back with it. */
  field?: string;
}

export interface KeptUpload {
  /** A random name with the extension that fits the content. */
  name: string;
  /** The folder and the name. */
  key: string;
  type: string;
  size: number;
}

/** The app's private files, by keys such as `uploads/report.pdf`, in a folder or in an S3 bucket. */
export abstract class Storage {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideStorage()';
  /** @internal */
  protected abstract readonly store: Store;
  /** @internal */
  protected abstract readonly folders: readonly string[];

  /** Stores text, bytes, a stream or an upload. Readers get the key's earlier file until all of it is there. */
  async put(key: string, content: BodyInit | UploadedFile): Promise<void> {
    if (typeof content !== 'string' && !(content instanceof Uint8Array) && !isStreamed(content))
      throw wrongArgument('E_INVALID_BODY', 'Give put() text, bytes, a stream or an UploadedFile', content);
    const body = content instanceof UploadedFile ? content.getStream() : MessageBody.from(content);
    try {
      assertKey(this.folders, key);
      await this.store.write(key, body);
    } finally {
      if (body !== content) body.close();
    }
  }

  /**
   * Checks an upload's size (413) and its type by content (415), then stores it under a random name.
   *
   * @example const { key } = await storage.putUpload('uploads', file, { types: ['image/png'] });
   */
  async putUpload(
    folder: string,
    file: UploadedFile,
    { image, field, ...rules }: UploadOptions,
  ): Promise<KeptUpload> {
    const refuse = (error: unknown): never => {
      if (field === undefined || !(error instanceof HttpError)) throw error;
      throw new ValidationError([errorNotice(phraseOf(error.messages[0]!), { code: error.code, field })]);
    };
    const kind = await checkUpload(file, rules).catch(refuse);
    const resized = image && (await resizeImage(file, image).catch(refuse));
    const name = `${randomUUID()}.${resized?.extension ?? kind.ext}`;
    const key = `${folder}/${name}`;
    await this.put(key, resized?.bytes ?? file);
    return { name, key, type: resized?.type ?? kind.mime, size: resized?.bytes.length ?? kind.size };
  }

  /**
   * The file, or a range of it, as a body that can be read any number of times. Throws a 404 if it is missing.
   *
   * @example const text = await (await storage.read('uploads/notes.txt')).text();
   */
  async read(key: string, range: ByteRange = {}): Promise<MessageBody> {
    const info = await this.stat(key);
    if (!info) throw new NotFoundError(undefined, { cause: new Error(`No file is stored as ${key}.`) });
    return new MessageBody(new StoredSource(this.store, key, info, range));
  }

  /** Gives `undefined` if there is no such file. */
  async stat(key: string): Promise<FileInfo | undefined> {
    assertKey(this.folders, key);
    return this.store.stat(key);
  }

  /** A file that is missing is no error. */
  async delete(key: string): Promise<void> {
    assertKey(this.folders, key);
    await this.store.delete(key);
  }

  /** Answers a request with the file, a range of it or 304, in a way that no browser runs. Throws a 404. */
  async response(
    request: ServerRequest,
    key: string,
    options: FileResponseOptions = {},
  ): Promise<HttpResponse> {
    // The folder is the app's choice, but the rest may be whatever a visitor put in the address.
    if (isInside(this.folders, key) && !isWellFormed(key)) throw new NotFoundError();
    assertKey(this.folders, key);
    return fileResponse(this.store, key, request, options);
  }
}

function isStreamed(content: unknown): boolean {
  return content instanceof UploadedFile || Symbol.asyncIterator in Object(content);
}
