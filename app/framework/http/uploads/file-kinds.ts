import { extname } from 'node:path';
import { charsetOfBom } from '../text/charset.js';
import { streamsIn } from './compound-file.js';
import type { UploadedFile } from './uploaded-file.js';

export interface FileKind {
  mime: string;
  ext: string;
}

const TEXT: FileKind = { mime: 'text/plain', ext: 'txt' };
const UNKNOWN: FileKind = { mime: 'application/octet-stream', ext: 'bin' };
const NO_PAGE = /^(?!\s*<(?:!doctype|\?xml|html|svg|script)\b)/i;

/** Text that has no signature, and how it starts. A browser runs nothing in a file with one of these extensions. */
const TEXTS: (FileKind & { start?: RegExp })[] = [
  { mime: 'application/json', ext: 'json', start: /^\s*[[{]/ },
  { mime: 'application/xml', ext: 'txt', start: /^\s*</ },
  { mime: 'text/calendar', ext: 'ics', start: /^\s*BEGIN:VCALENDAR/i },
  { mime: 'text/vcard', ext: 'vcf', start: /^\s*BEGIN:VCARD/i },
  { mime: 'text/csv', ext: 'csv', start: NO_PAGE },
  { mime: 'text/tab-separated-values', ext: 'tsv', start: NO_PAGE },
  { mime: 'text/markdown', ext: 'md' },
  { mime: 'application/yaml', ext: 'yaml' },
  { mime: 'application/x-ndjson', ext: 'ndjson', start: /^\s*[[{]/ },
];

/** Office files from before 2007 share one signature. The name of their main stream tells them apart. */
const OFFICE: (FileKind & { streams: string[] })[] = [
  { mime: 'application/msword', ext: 'doc', streams: ['worddocument'] },
  { mime: 'application/vnd.ms-excel', ext: 'xls', streams: ['workbook', 'book'] },
  { mime: 'application/vnd.ms-powerpoint', ext: 'ppt', streams: ['powerpoint document'] },
];

/** Formats that are a special case of another, or that share their container with it. */
const ALSO: Partial<Record<string, FileKind>> = {
  'image/apng': { mime: 'image/png', ext: 'png' },
  'image/heic': { mime: 'image/heif', ext: 'heif' },
  'audio/x-m4a': { mime: 'audio/mp4', ext: 'm4a' },
  'video/x-m4v': { mime: 'video/mp4', ext: 'mp4' },
  'audio/ogg; codecs=opus': { mime: 'audio/ogg', ext: 'ogg' },
};

/** Other names in use, without their `x-`. */
const ALIASES = new Map([
  ['image/jpg', 'image/jpeg'],
  ['image/pjpeg', 'image/jpeg'],
  ['image/ms-bmp', 'image/bmp'],
  ['image/vnd.microsoft.icon', 'image/icon'],
  ['audio/mp3', 'audio/mpeg'],
  ['audio/wave', 'audio/wav'],
  ['audio/vnd.wave', 'audio/wav'],
  ['audio/opus', 'audio/ogg;codecs=opus'],
  ['audio/webm', 'video/webm'],
  ['video/avi', 'video/vnd.avi'],
  ['video/msvideo', 'video/vnd.avi'],
  ['application/zip-compressed', 'application/zip'],
  ['application/vnd.rar', 'application/rar-compressed'],
  ['application/vnd.sqlite3', 'application/sqlite3'],
  ['application/csv', 'text/csv'],
  ['text/json', 'application/json'],
  ['text/rtf', 'application/rtf'],
  ['text/xml', 'application/xml'],
  ['text/yaml', 'application/yaml'],
]);

/** What a file's content is, among the accepted types. */
export async function kindAmong(
  types: readonly string[],
  file: UploadedFile,
  path: string,
): Promise<FileKind | undefined> {
  const body = file.getStream();
  const start = await body.read(4096);
  body.close();
  const kinds = await kindsOf(start, path);
  const found = kinds.find(({ mime }) => types.some((type) => covers(type, mime)));
  if (found || !kinds.includes(TEXT)) return found;

  // These count only where they are named, or `application/*` would take any text.
  const named = new Set(types.map(usualName));
  const text = startAsText(start);
  const fitting = TEXTS.filter((kind) => named.has(usualName(kind.mime)) && (kind.start?.test(text) ?? true));
  const extension = extname(file.getClientFilename() ?? '').toLowerCase();
  return fitting.find(({ ext }) => `.${ext}` === extension) ?? fitting[0];
}

/** Those of `types` that no content can match. */
export async function unknownAmong(types: readonly string[]): Promise<string[]> {
  const { supportedMimeTypes } = await import('file-type');
  const known = [...supportedMimeTypes, ...[TEXT, UNKNOWN, ...TEXTS, ...OFFICE].map(({ mime }) => mime)];
  return types.filter((type) => !known.some((mime) => covers(type, mime)));
}

function covers(accepted: string, type: string): boolean {
  return [usualName(type), type.replace(/\/.*/, '/*'), '*/*'].includes(usualName(accepted));
}

function usualName(type: string): string {
  const name = type
    .toLowerCase()
    .replaceAll(/\s|;\s*charset=.*/g, '')
    .replace('/x-', '/');
  return ALIASES.get(name) ?? name;
}

/** What the content can be taken for, the likeliest first. Text may well start as some signature does. */
async function kindsOf(start: Buffer, path: string): Promise<FileKind[]> {
  // The mark of UTF-16 would pass for the start of MPEG audio.
  if ((charsetOfBom(start) ?? 'utf-8') !== 'utf-8') return [TEXT];

  const { fileTypeFromFile } = await import('file-type');
  const signed = await fileTypeFromFile(path).catch(() => undefined);
  // DOS programs end a text with the byte 26, and 27 starts a terminal's colour code.
  const isText = start.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13) || byte === 26 || byte === 27);
  if (!signed) return [isText ? TEXT : UNKNOWN];
  const streams = signed.ext === 'cfb' ? await streamsIn(path) : [];
  const office = OFFICE.find((kind) => kind.streams.some((name) => streams.includes(name)));
  return [office, signed, ALSO[signed.mime], isText ? TEXT : undefined].filter((kind) => kind !== undefined);
}

/** Only its ASCII matters, so a byte-order mark and the zeros of UTF-16 and UTF-32 are dropped. */
function startAsText(start: Buffer): string {
  const text = start.toString('latin1').replaceAll('\0', '');
  return text.replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
}
