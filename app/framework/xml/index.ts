export type { XmlObject, XmlValue } from '../http/parsers/xml-element.js';
export { discoverFields, type DiscoverOptions, type Discovery } from './discover-fields.js';
export type { XmlField } from './fields.js';
export { mapRecord, type FieldMapping, type MappedRecord } from './map-record.js';
export type { XmlOptions } from './options.js';
export { readRecords, type ReadOptions, type ReadProgress } from './read-records.js';
export type { XmlSource } from './source.js';
export { XmlError, type XmlErrorCode, type XmlPosition, type XmlRepair } from './xml-error.js';
