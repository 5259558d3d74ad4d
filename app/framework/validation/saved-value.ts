import { digestOf } from '../secrets.js';
import { toText } from '../views/escape.js';
import type { Wording } from '../wording/wording.js';
import { inputText } from './control-value.js';
import { fieldHtml, type FieldOptions } from './field-html.js';
import { valueAt } from './messages.js';
import { SHOWN_FIELD } from './own-fields.js';

const PRINT_LENGTH = 12;

/** Equal for two values that a field draws alike, such as the number 2 and the text that was sent for it. */
export function printOf(
  wording: Wording,
  name: string,
  { type = 'text', options, value }: FieldOptions,
  shown = value,
): string {
  const html = fieldHtml(
    '',
    { type, ...(options && { options }), value: shown },
    { wording, initial: value },
  );
  return digestOf(name + html.replaceAll('\r', '')).slice(0, PRINT_LENGTH);
}

/** The prints that a form has sent. Each is followed by its version, and counts for no other. */
export function printsIn(fields: object, version: unknown): string[] {
  const sent = [valueAt(fields, [SHOWN_FIELD])].flat().filter((each) => typeof each === 'string');
  return sent
    .filter((each) => each.slice(PRINT_LENGTH) === version)
    .map((each) => each.slice(0, PRINT_LENGTH));
}

/** A field's own value, for a person to read, and to type in again. */
export function inWords(wording: Wording, { type = 'text', value, options }: FieldOptions): string {
  if (type === 'checkbox' && !options) return wording.say(value ? 'stale.ticked' : 'stale.notTicked');
  const nothing = wording.say('stale.nothing');
  if (type === 'datetime-local')
    return inputText(type, value, true, wording.formats.timeZone).replace('T', ' ') || nothing;
  const labelOf = (one: unknown): string => {
    const choice = options?.find((each) => typeof each === 'object' && String(each.value) === toText(one));
    return typeof choice === 'object' ? choice.label : inputText(type, one, true);
  };
  return [value].flat().map(labelOf).join(', ') || nothing;
}
