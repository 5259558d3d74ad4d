import { DEFAULT_LIMITS } from '../http/incoming/limits.js';
import { positive, type XmlOptions } from './options.js';
import { XmlError, type XmlPosition } from './xml-error.js';

// While it is parsed, a record can take some 70 bytes of memory a character.
const DEFAULT_RECORD_SIZE = 2 * 1024 ** 2;

/** What bounds a parser's memory, and the errors for going past it. */
export class Limits {
  readonly size: number;
  readonly depth: number;

  constructor({ maxRecordSize, maxDepth }: XmlOptions) {
    this.size = positive('maxRecordSize', maxRecordSize ?? DEFAULT_RECORD_SIZE);
    this.depth = positive('maxDepth', maxDepth ?? DEFAULT_LIMITS.depth);
  }

  tooLong(what: 'record' | 'text or markup', position: XmlPosition): XmlError {
    const problem = `The ${what} that starts here is longer than ${this.size} characters (maxRecordSize).`;
    return new XmlError('limit_exceeded', problem, { position });
  }

  tooDeep(position: XmlPosition): XmlError {
    const problem = `Elements are nested more than ${this.depth} levels deep (maxDepth).`;
    return new XmlError('limit_exceeded', problem, { position });
  }
}
