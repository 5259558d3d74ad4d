import { randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { byteStream, type BodySource } from '../../http/body/body-source.js';
import { MessageBody } from '../../http/body/message-body.js';
import { MULTIPART_TYPE } from '../../http/message/media-type.js';
import { typeOfFile } from '../../http/outgoing/serve-file.js';
import { fieldsOf, type FileValue } from './form-fields.js';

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
