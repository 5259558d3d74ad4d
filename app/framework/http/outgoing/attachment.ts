import { basename } from 'node:path';
import { load } from '../../commonjs.js';
import { PlinthError } from '../../plinth-error.js';
import { MessageBody, type BodyInit } from '../body/message-body.js';
import { HttpResponse } from '../http-response.js';
import { typeOfFile } from './serve-file.js';

export interface DownloadOptions {
  /** The name to save it under. Default: the file's own. */
  filename?: string;
  /** Default: by the name's extension. */
  type?: string;
}

/** A response that the browser saves. A string is a file's path; anything else is the content. */
export function attachment(source: BodyInit, options: DownloadOptions): HttpResponse {
  const given = options.filename ?? (typeof source === 'string' ? basename(source) : undefined);
  if (given === undefined) {
    throw new PlinthError('E_MISSING_FILENAME', 'download() needs a { filename } for anything but a path.');
  }
  return new HttpResponse(200, {
    body: typeof source === 'string' ? MessageBody.fromFile(source) : source,
    headers: {
      'Content-Type': options.type ?? typeOfFile(plainName(given)),
      'Content-Disposition': dispositionFor(given),
    },
  });
}

/** The Content-Disposition that saves a response under any name. */
export function dispositionFor(name: string): string {
  const filename = plainName(name);
  return load('content-disposition')(filename, { fallback: filename.replaceAll(/[^ -~]/gu, '_') });
}

function plainName(name: string): string {
  return name.replaceAll(/[\p{Cc}\p{Surrogate}/\\]/gu, '_');
}
