import type { XmlObject } from '../http/parsers/xml-element.js';
import { fieldsOf, type XmlField } from './fields.js';
import { DEFAULT_RECORD_SIZE, positive, type XmlOptions } from './options.js';
import { piecesOf, type Piece } from './pieces.js';
import { RecordCollector } from './record-collector.js';
import { Source, type XmlSource } from './source.js';
import { Survey } from './survey.js';
import { walk } from './walk.js';

export interface DiscoverOptions extends XmlOptions {
  /** The record element, where it is known. Default: the likeliest. */
  record?: string | undefined;
  /** The most records to look at. Default 100. */
  sampleSize?: number | undefined;
}

/** What the start of a document shows of its records. */
export interface Discovery {
  /** The element whose fields are listed, as `readRecords` takes it. Absent if the document has none. */
  record: string | undefined;
  /** Elements that look like records, the likeliest first. */
  candidates: string[];
  fields: XmlField[];
  /** How many records the fields come from. */
  sampled: number;
}

/** Characters that the record element is judged from. */
const SURVEY_SIZE = 512 * 1024;
/** Opening a file in an archive takes about as long as reading this many characters. */
const DOCUMENT_COST = 8 * 1024;

/** Suggests a document's record element and lists its fields. It reads only the start, then closes the source. */
export async function discoverFields(input: XmlSource, options: DiscoverOptions = {}): Promise<Discovery> {
  const sampleSize = positive('sampleSize', options.sampleSize ?? 100);
  const source = new Source(input, options.signal, options);
  const pieces = piecesOf(source, options.encoding);
  // A stream passes once, so what the survey has read is kept for the second pass.
  const seen: Piece[] = [];
  let size = 0;
  async function* fromStart(wantsMore: () => boolean): AsyncGenerator<Piece> {
    yield* seen;
    while (wantsMore()) {
      const { done, value } = await pieces.next();
      if (done) return;
      if (size < SURVEY_SIZE) seen.push(value);
      size += value.text?.length ?? DOCUMENT_COST;
      yield value;
    }
  }

  try {
    const survey = new Survey();
    const start = fromStart(() => size < SURVEY_SIZE);
    for await (const _ of walk(start, survey, options));
    const candidates = survey.candidates();
    const record = options.record ?? candidates[0];
    if (record === undefined) return { record, candidates, fields: [], sampled: 0 };

    const collector = new RecordCollector(record);
    let records: XmlObject[] = [];
    const reach = SURVEY_SIZE + (options.maxRecordSize ?? DEFAULT_RECORD_SIZE);
    const untilFirstRecord = fromStart(() => records.length === 0 && size < reach);
    for await (const _ of walk(untilFirstRecord, collector, options)) {
      records = records.concat(collector.take()).slice(0, sampleSize);
      if (records.length >= sampleSize) break;
    }
    collector.checkSpelling();
    return { record, candidates, fields: fieldsOf(records), sampled: records.length };
  } finally {
    source.close();
    await pieces.return();
  }
}
