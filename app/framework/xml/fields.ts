import type { XmlObject, XmlValue } from '../http/parsers/xml-element.js';
import { textOf } from './map-record.js';

/** A place in the records that holds text. */
export interface XmlField {
  /** As `mapRecord` takes it: `title`, `location/city`, `@id`. */
  path: string;
  /** Up to three different values, cut to 200 characters. */
  samples: string[];
  /** How many of the sampled records have it. */
  count: number;
  /** Whether a record has it more than once. */
  repeated: boolean;
}

const MOST_FIELDS = 1000;
const MOST_SAMPLES = 3;
const LONGEST_SAMPLE = 200;

/** The fields of `records`, in the order in which they first occur. */
export function fieldsOf(records: XmlObject[]): XmlField[] {
  const fields = new Map<string, XmlField>();
  for (const record of records) {
    const inRecord = new Set<string>();
    visitTexts(record, '', (path, text) => {
      if (!fields.has(path) && fields.size < MOST_FIELDS)
        fields.set(path, { path, samples: [], count: 0, repeated: false });
      const field = fields.get(path);
      if (!field) return;
      if (inRecord.has(path)) field.repeated = true;
      else field.count++;
      inRecord.add(path);
      if (text === '' || field.samples.length === MOST_SAMPLES) return;
      const sample = shorten(text);
      if (!field.samples.includes(sample)) field.samples.push(sample);
    });
  }
  return [...fields.values()];
}

function visitTexts(value: XmlValue, path: string, visit: (path: string, text: string) => void): void {
  if (typeof value === 'string' || '#text' in value) visit(path || '#text', textOf(value));
  if (typeof value === 'string') return;
  for (const name in value) {
    if (name === '#text' || name === '@xmlns' || name.startsWith('@xmlns:')) continue;
    const [members, below] = [value[name]!, path ? `${path}/${name}` : name];
    for (const member of Array.isArray(members) ? members : [members]) visitTexts(member, below, visit);
  }
}

function shorten(text: string): string {
  if (text.length <= LONGEST_SAMPLE) return text;
  return `${text.slice(0, LONGEST_SAMPLE - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
