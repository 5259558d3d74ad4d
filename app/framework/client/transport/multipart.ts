import { randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { byteStream, type BodySource } from '../../http/body/body-source.js';
import { MessageBody } from '../../http/body/message-body.js';
import { MULTIPART_TYPE } from '../../http/media-type.js';
import { flattenFields } from '../../http/parsers/encode-fields.js';
import type { Field } from '../../http/parsers/field-tree.js';
import { typeOfFile } from '../../http/serve-file.js';
import { UploadedFile } from '../../http/uploaded-file.js';
import { PlinthError } from '../../plinth-error.js';

type FileValue = Blob | UploadedFile;
type Piece = Blob | MessageBody;

/** Unlike the stream that `fetch` makes of `FormData`, this body can be sent again, for a retry or a redirect. */
export function encodeMultipart(values: object): { body: MessageBody; type: string } {
  const boundary = randomUUID();
  const pieces = fieldsOf(values).flatMap(([name, value]): (Piece | string)[] => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
    if (typeof value === 'string') return [`${head}\r\n\r\n${value}\r\n`];
    const { filename, type, content } = describe(value);
    const safeType = type && /^[ -~]+$/.test(type) ? type : typeOfFile(filename);
    return [`${head}; filename=${quoted(filename)}\r\nContent-Type: ${safeType}\r\n\r\n`, content, '\r\n'];
  });
  const all = [...pieces, `--${boundary}--\r\n`].map((one) =>
    typeof one === 'string' ? MessageBody.from(one) : one,
  );
  return { body: new MessageBody(new JoinedSource(all)), type: `${MULTIPART_TYPE}; boundary=${boundary}` };
}

/** Names the fields as a form does. Meanwhile a key stands in for each file, which would count as an object. */
function fieldsOf(values: object): Field<string | FileValue>[] {
  if (values instanceof FormData || values instanceof URLSearchParams) return [...values];
  const files = new Map<string, FileValue>();
  const keyed = (value: unknown): unknown => {
    if (value instanceof Blob || value instanceof UploadedFile) {
      const key = randomUUID();
      files.set(key, value);
      return key;
    }
    if (typeof value !== 'object' || value === null || value instanceof Date) return value;
    if (Array.isArray(value)) return value.map(keyed);
    if (value instanceof Uint8Array || Symbol.asyncIterator in value) {
      throw new PlinthError('E_INVALID_BODY', 'A file in a form needs a name. Send new File([bytes], name).');
    }
    return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, keyed(member)]));
  };
  return flattenFields(keyed(values) as object).map(([name, value]) => [name, files.get(value) ?? value]);
}

function describe(file: FileValue): { filename: string; type: string | null; content: Piece } {
  if (file instanceof Blob) {
    return { filename: file instanceof File ? file.name : 'blob', type: file.type, content: file };
  }
  return {
    filename: file.getClientFilename() ?? 'blob',
    type: file.getClientMediaType(),
    content: file.getStream(),
  };
}

/** As browsers do it. A backslash too, which parsers take to escape the closing quote. */
function quoted(name: string): string {
  return `"${name.replaceAll(/["\r\n]/g, encodeURIComponent).replaceAll('\\', '\\\\')}"`;
}

class JoinedSource implements BodySource {
  readonly repeatable = true;
  readonly size: number | null;

  constructor(private readonly pieces: readonly Piece[]) {
    const sizes = pieces.map((piece) => (piece instanceof Blob ? piece.size : (piece.getSize() ?? NaN)));
    this.size = sizes.reduce((sum, size) => sum + size) || null;
  }

  open(): Readable {
    return byteStream(this.#chunks());
  }

  bytes(): Promise<Buffer> {
    return buffer(this.open());
  }

  async *#chunks(): AsyncGenerator {
    for (const piece of this.pieces) yield* piece.stream();
  }
}
