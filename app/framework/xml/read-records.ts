import { setImmediate } from 'node:timers/promises';
import type { XmlObject } from '../http/parsers/xml-element.js';
import type { XmlOptions } from './options.js';
import { piecesOf } from './pieces.js';
import { RecordCollector } from './record-collector.js';
import { warnOfRepairs } from './recovery/repair.js';
import { Source, type XmlSource } from './source.js';
import { walk } from './walk.js';

/** How far the reading has come. */
export interface ReadProgress {
  /** Bytes taken from the source, before unpacking. */
  bytesRead: number;
  /** The source's size, or `null` where it is not known. */
  totalBytes: number | null;
  /** Records that the loop has been given. */
  records: number;
}

export interface ReadOptions extends XmlOptions {
  /** The record element: its name (`job`), or a path (`jobs/job`, `/source/jobs/job`). */
  record: string;
  /** Called after every 64 KiB or so of XML, and at the end. */
  onProgress?: ((progress: ReadProgress) => void) | undefined;
}

const LONGEST_TURN_MS = 10;

/**
 * The records of an XML document of any size, plain or in gzip, zip or tar. It reads only as fast as the loop
 * takes them, and leaving the loop closes the source.
 *
 * @example for await (const job of readRecords('jobs.xml.gz', { record: 'job' })) console.log(job.title);
 */
export async function* readRecords(input: XmlSource, options: ReadOptions): AsyncGenerator<XmlObject, void> {
  const collector = new RecordCollector(options?.record);
  const { signal, onProgress, onRepair = warnOfRepairs() } = options;
  const source = new Source(input, signal, options);
  let records = 0;
  const report = (): void =>
    onProgress?.({ bytesRead: source.bytesRead, totalBytes: source.totalBytes, records });

  try {
    let turnStart = performance.now();
    for await (const _ of walk(piecesOf(source, options), collector, { ...options, onRepair })) {
      for (const record of collector.take()) {
        // The loop's own work counts too: awaiting a synchronous database never lets a request in.
        if (performance.now() - turnStart > LONGEST_TURN_MS) {
          await setImmediate();
          turnStart = performance.now();
        }
        signal?.throwIfAborted();
        records++;
        yield record;
      }
      report();
    }
    signal?.throwIfAborted();
    collector.checkSpelling();
    report();
  } finally {
    source.close();
  }
}
