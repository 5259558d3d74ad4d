/** The kind of fault. Unlike the message, it is stable. */
export type XmlErrorCode =
  | 'invalid_xml'
  | 'truncated'
  | 'invalid_encoding'
  | 'invalid_archive'
  | 'unsupported_format'
  | 'limit_exceeded'
  | 'unknown_record'
  | 'download_failed';

/** Where a fault is. */
export interface XmlPosition {
  /** From 1, in the unpacked text. */
  line: number;
  /** From 1, in characters. */
  column: number;
  /** The file's name, inside a zip archive. */
  entry?: string | undefined;
}

/** A fault in what is being read. Its message says what and where, in words for whoever supplied the file. */
export class XmlError extends Error {
  override name = 'XmlError';
  /** Absent where the fault is in no document's text, such as a failed download. */
  readonly position: XmlPosition | undefined;

  constructor(
    readonly code: XmlErrorCode,
    problem: string,
    { position, ...options }: ErrorOptions & { position?: XmlPosition } = {},
  ) {
    super(position ? `${describe(position)}: ${problem}` : problem, options);
    this.position = position;
  }
}

function describe({ line, column, entry }: XmlPosition): string {
  return `Line ${line}, column ${column}${entry === undefined ? '' : ` of ${quote(entry)}`}`;
}

/** Text from the input, made short and harmless for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
