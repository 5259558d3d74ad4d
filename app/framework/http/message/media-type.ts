import { load } from '../../commonjs.js';

const { parse } = load('content-type');

export const FORM_TYPE = 'application/x-www-form-urlencoded';
export const MULTIPART_TYPE = 'multipart/form-data';
export const EVENT_STREAM_TYPE = 'text/event-stream';

/** The lower-case type in a Content-Type header, without its parameters. */
export function mediaTypeOf(header: string): string {
  return header === 'application/json' ? header : parse(header, { parameters: false }).type;
}

/** One parameter of a Content-Type header. A blank one counts as absent. */
export function parameterOf(header: string, name: string): string | undefined {
  return header.includes(';') ? parse(header).parameters[name] || undefined : undefined;
}

export function isFormType(type: string): boolean {
  return type === FORM_TYPE || type === MULTIPART_TYPE;
}
