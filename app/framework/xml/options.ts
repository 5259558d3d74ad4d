import { inspect } from 'node:util';
import { PlinthError } from '../plinth-error.js';
import type { XmlRepair } from './xml-error.js';

/** What `readRecords` and `discoverFields` both take. */
export interface XmlOptions {
  /** Stops the reading, closes the source and throws the signal's reason. */
  signal?: AbortSignal | undefined;
  /** The encoding of a document that declares none, or the wrong one. A byte-order mark overrules it. */
  encoding?: string | undefined;
  /** The text of entities beyond XML's own five, such as `{ nbsp: '\u00a0' }`. */
  entities?: Readonly<Record<string, string>> | undefined;
  /** The one file to read in a zip or tar archive, by its whole path there. Default: every XML file. */
  entry?: string | undefined;
  /** Repairs malformed XML and skips the files of an archive that are beyond repair. Default `false`. */
  recover?: boolean | undefined;
  /** Called with each fault that `recover` gets past. */
  onRepair?: ((repair: XmlRepair) => void) | undefined;
  /** Characters in one record, markup included. Default 2,097,152. */
  maxRecordSize?: number | undefined;
  /** Levels of nesting, counted from the root. Default 64. */
  maxDepth?: number | undefined;
  /** Fetch a URL through the proxy that the environment names, as `FetchClient` can. Default false. */
  proxyFromEnv?: boolean | undefined;
}

export const XML_ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function positive(option: string, value: number): number {
  if (typeof value === 'number' && value >= 1) return value;
  throw new PlinthError('E_INVALID_OPTION', `${option} is ${inspect(value)}. Give a number, 1 or more.`);
}
