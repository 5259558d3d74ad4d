import { toJson } from '../http/text/to-json.js';

/**
 * Turns an envelope into JSON text. A date becomes ISO 8601 text, a bigint decimal text, and `toJSON()` is
 * honoured. Provide a subclass to change every JSON answer.
 */
export class Serializer {
  serialize(value: unknown): string {
    return toJson(value);
  }
}
