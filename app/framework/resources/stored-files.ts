import { sql } from 'kysely';
import type { Condition } from '../database/models/clauses.js';
import type { Values } from '../database/row-writes.js';
import { NotFoundError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { UploadedFile } from '../http/uploads/uploaded-file.js';
import { Logger } from '../logging/logger.js';
import { Storage } from '../storage/storage.js';
import { Subject } from './subject.js';

/** What a file's column holds, as JSON. */
export interface StoredFile {
  /** Where `Storage` has it. */
  key: string;
  /** What the visitor called it. */
  name: string;
  type: string;
  size: number;
}

const SHOWN_IN_PLACE = /^image\/(?:png|jpeg|gif|webp|avif)$/;

export function fileKeysOf({ inputs, outputs }: Subject): string[] {
  return [...new Set([...inputs, ...outputs].filter(({ kind }) => kind === 'file').map(({ key }) => key))];
}

/** The input's checkbox that clears a file: `removeAttachment` for `attachment`. */
export function removerOf(key: string): string {
  return `remove${key.charAt(0).toUpperCase()}${key.slice(1)}`;
}

/** Gives the input with what the columns are to hold in place of its uploads. Each stored file joins `stored` at once. */
export async function withFilesStored(
  subject: Subject,
  input: Values,
  stored: StoredFile[],
): Promise<Values> {
  const values = { ...input };
  for (const field of fileKeysOf(subject)) {
    const upload = input[field];
    if (input[removerOf(field)]) values[field] = null;
    delete values[removerOf(field)];
    if (!(upload instanceof UploadedFile)) continue;
    const folder = `uploads/${subject.table}`;
    const { key, type, size } = await storageOf(subject).putUpload(folder, upload, { types: ['*/*'], field });
    const file = { key, name: nameOf(upload), type, size };
    stored.push(file);
    values[field] = file;
  }
  return values;
}

/** What the visitor called it, without characters that could disguise its extension. */
export function nameOf(upload: UploadedFile): string {
  const given = (upload.getClientFilename() ?? '').replaceAll(/[\p{Cc}\p{Bidi_Control}\p{Surrogate}]/gu, '');
  return Array.from(given).slice(-200).join('') || 'file';
}

export function filesIn(subject: Subject, row: Values): StoredFile[] {
  return fileKeysOf(subject).flatMap((key) => (row[key] ?? []) as StoredFile);
}

/** The files of these rows, and of all that would go with them. */
export async function filesUnder(subject: Subject, where: Condition): Promise<StoredFile[]> {
  const { access, db, table } = subject;
  const columns = fileKeysOf(subject).map((key) => sql.id(key));
  const rows =
    columns.length > 0 ? await db.raw`select ${sql.join(columns)} from ${sql.id(table)} where ${where}` : [];
  let files = rows.flatMap((row) => filesIn(subject, row));
  for (const child of access.tables.map((each) => Subject.of(access, each)!)) {
    if (child.parentLink?.table !== table) continue;
    const ids = sql`select id from ${sql.id(table)} where ${where}`;
    files = files.concat(await filesUnder(child, sql`${sql.id(child.parentLink.key)} in (${ids})`));
  }
  return files;
}

/** Deletes files, once any open transaction has committed. One that is left over does no harm, so nothing is thrown. */
export async function discardOnCommit(subject: Subject, files: readonly StoredFile[]): Promise<void> {
  let discarding: Promise<void> | undefined;
  subject.db.afterCommit(() => void (discarding = discard(subject, files)));
  await discarding;
}

export async function discard(subject: Subject, files: readonly StoredFile[]): Promise<void> {
  for (const { key } of files) {
    try {
      await storageOf(subject).delete(key);
    } catch (err) {
      subject.access.container.resolve(Logger).error({ err, key }, 'A file was left');
    }
  }
}

export function fileResponse(subject: Subject, row: Values, field: string): Promise<HttpResponse> {
  const isShown = subject.outputs.some(({ key, kind }) => key === field && kind === 'file');
  const file = isShown ? (row[field] as StoredFile | null) : null;
  if (!file) throw new NotFoundError();
  const options = SHOWN_IN_PLACE.test(file.type) ? {} : { filename: file.name };
  return storageOf(subject).response(subject.access.container.request!, file.key, options);
}

function storageOf({ access }: Subject): Storage {
  return access.container.resolve(Storage);
}
