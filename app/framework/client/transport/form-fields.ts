import { encodeFields, flattenFields } from '../../http/parsers/encode-fields.js';
import type { Field } from '../../http/parsers/field-tree.js';
import { UploadedFile } from '../../http/uploads/uploaded-file.js';
import { PlinthError } from '../../plinth-error.js';

export type FileValue = Blob | UploadedFile;

/** The fields of a form, under bracketed names. What has no place in a form is refused, never left out. */
export function fieldsOf(values: object): Field<string | FileValue>[] {
  if (values instanceof FormData || values instanceof URLSearchParams) return [...values];

  const tree = plain(values);
  if (typeof tree !== 'object' || tree === null || isFile(tree)) {
    throw invalid('The body of a form is an object of fields, FormData or URLSearchParams.');
  }
  return flattenFields(tree, isFile);
}

function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date || isFile(value)) return value;
  if (Array.isArray(value)) return value.map(plain);
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer || Symbol.asyncIterator in value) {
    throw invalid('A file in a form needs a name. Send new File([bytes], name).');
  }
  if (Symbol.iterator in value) throw invalid('A form holds lists and objects, but no Map, Set or the like.');
  if ('toJSON' in value && typeof value.toJSON === 'function') return plain(value.toJSON());
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}

function isFile(value: unknown): value is FileValue {
  return value instanceof Blob || value instanceof UploadedFile;
}

/** A URL-encoded form or query. */
export function encodeForm(values: object): string {
  const fields = new URLSearchParams();
  for (const [name, value] of fieldsOf(values)) {
    if (typeof value !== 'string')
      throw invalid(`The field "${name}" is a file, which needs encoders.multipart.`);
    fields.append(name, value);
  }
  return encodeFields(fields);
}

function invalid(message: string): PlinthError {
  return new PlinthError('E_INVALID_BODY', message);
}
