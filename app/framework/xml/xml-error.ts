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
  /** The file's name, inside an archive. */
  entry?: string | undefined;
}

/** A fault that `recover` got past. */
export interface XmlRepair {
  code: XmlErrorCode;
  /** What was wrong, where, and what was done, in words for whoever supplied the file. */
  message: string;
  /** Absent where the fault is in no document's text. */
  position: XmlPosition | undefined;
  /** Whether records may be missing or damaged, as when a document is cut short or a file is skipped. */
  lost: boolean;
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
    super(position ? placed(problem, position) : problem, options);
    this.position = position;
  }
}

/** Whether the bytes are at fault, and not the way that they came. */
export function isFaultOfFile(error: unknown): error is XmlError {
  return error instanceof XmlError && error.code !== 'download_failed';
}

export function placed(problem: string, { line, column, entry }: XmlPosition): string {
  return `Line ${line}, column ${column}${entry === undefined ? '' : ` of ${quote(entry)}`}: ${problem}`;
}

/** The first character of `text`, as in U+000B. */
export function codePointOf(text: string): string {
  return `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Text from the input, made short and harmless for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
