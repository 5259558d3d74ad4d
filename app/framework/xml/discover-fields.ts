import type { XmlObject } from '../http/parsers/xml-element.js';
import { fieldsOf, type XmlField } from './fields.js';
import { Limits } from './limits.js';
import { positive, type XmlOptions } from './options.js';
import { RecordCollector } from './record-collector.js';
import { Rereader } from './rereader.js';
import type { XmlSource } from './source.js';
import { Survey } from './survey.js';
import { walk } from './walk.js';
import { isFaultOfFile } from './xml-error.js';

export interface DiscoverOptions extends XmlOptions {
  /** The record element, where it is known. Default: the likeliest. */
  record?: string | undefined;
  /** The most records to look at. Default 100. */
  sampleSize?: number | undefined;
  /** Characters of a file to search for records. Default 33,554,432. Of a stream or a URL, it is always 524,288. */
  surveySize?: number | undefined;
}

/** What a document shows of its records. */
export interface Discovery {
  /** The element whose fields are listed, as `readRecords` takes it. Absent if the document has none. */
  record: string | undefined;
  /** Elements that repeat or look like records, the likeliest first. */
  candidates: string[];
  fields: XmlField[];
  /** How many records the fields come from. */
  sampled: number;
  /** The XML files that were met in an archive, as the `entry` option takes them. */
  entries?: string[];
  /** Set where the search stopped before the end, so that there may be more candidates. */
  partial?: true;
}

/** Characters that fields are sampled from, and that must be free of faults. */
const START = 512 * 1024;
const FILE_SURVEY_SIZE = 32 * 1024 ** 2;

/** Suggests a document's record element and lists its fields. It reads a bounded part, then closes the source. */
export async function discoverFields(input: XmlSource, options: DiscoverOptions = {}): Promise<Discovery> {
  const sampleSize = positive('sampleSize', options.sampleSize ?? 100);
  const ofFile = positive('surveySize', options.surveySize ?? FILE_SURVEY_SIZE);
  const reader = new Rereader(input, options);
  const surveySize = (): number => (reader.isFile ? ofFile : START);

  try {
    const survey = new Survey();
    try {
      const pieces = reader.first(() => reader.size < surveySize());
      for await (const _ of walk(pieces, survey, options));
    } catch (error) {
      // The records before a late fault can be read, so it only ends the search.
      if (!isFaultOfFile(error) || reader.passed < START) throw error;
    }
    const candidates = survey.candidates();
    const record = options.record ?? candidates[0];
    const extent = {
      ...(reader.entries.size > 0 && { entries: [...reader.entries] }),
      ...(!reader.hasEnded && { partial: true as const }),
    };
    const reach = surveySize() + new Limits(options).size;
    const records =
      record === undefined ? [] : await sample(reader, { ...options, record, sampleSize, reach });
    return { record, candidates, fields: fieldsOf(records), sampled: records.length, ...extent };
  } finally {
    await reader.close();
  }
}

/** The first records. `reach` is how many characters may come before the first of them ends. */
async function sample(
  reader: Rereader,
  options: XmlOptions & { record: string; sampleSize: number; reach: number },
): Promise<XmlObject[]> {
  const collector = new RecordCollector(options.record);
  let records: XmlObject[] = [];
  let { reach } = options;
  try {
    const pieces = reader.again(() => reader.size < reach);
    // The survey has reported the repairs.
    for await (const _ of walk(pieces, collector, { ...options, onRepair: undefined })) {
      const taken = collector.take();
      if (records.length === 0 && taken.length > 0) reach = (reader.isFile ? reader.passed : 0) + START;
      records = records.concat(taken).slice(0, options.sampleSize);
      if (records.length >= options.sampleSize) break;
    }
  } catch (error) {
    if (!isFaultOfFile(error) || records.length === 0 || reader.passed < START) throw error;
  }
  collector.checkSpelling();
  return records;
}
