import { CONTROL_FIELD } from '../http/parsers/field-tree.js';
import { escapeHtml, toText } from '../views/escape.js';
import { ENGLISH, type Wording } from '../wording/wording.js';
import { startTag, type Attributes } from '../views/start-tag.js';
import type { ControlMark } from './control-marks.js';
import { inputMark, inputText } from './control-value.js';
import { hasTwoReadings } from './typed-number.js';

export type Choice = string | number | { value: string | number; label: string };

/** Any other member becomes an attribute of the control, such as `required: true` or `autocomplete: 'email'`. */
export interface FieldOptions extends Attributes {
  /** Default: made from the name. */
  label?: string;
  /** An input's type, `textarea` or `select`. Default `text`. */
  type?: string;
  /** What it holds at first. After a failed attempt it holds what was typed. */
  value?: unknown;
  hint?: string;
  /** The choices of a `select`, or of a group of type `radio` or `checkbox`. */
  options?: readonly Choice[];
}

/** What the form around a field has to say about it. */
export interface FieldNotes {
  wording?: Wording;
  error?: string | undefined;
  note?: string | undefined;
  /** The `value` that the view gave, before a failed attempt replaced it. */
  initial?: unknown;
  /** Set in a GET form, whose address is to hold no field of the framework's. */
  isQuery?: boolean;
}

/** A control's HTML, and what the server must know to read it. */
type Control = [html: string, mark?: ControlMark | undefined];

/** A label, a control, its hint and its error, tied together for screen readers. */
export function fieldHtml(
  name: string,
  { label, type = 'text', value, hint, options, ...rest }: FieldOptions,
  { wording = ENGLISH, error, note, initial, isQuery }: FieldNotes,
): string {
  const id = idOf(name, rest);
  const notes = Object.entries({ hint, error, note }).filter(([, text]) => text);
  const notesHtml = notes
    .map(([kind, text]) => element('p', { class: kind, id: `${id}-${kind}` }, escapeHtml(text)))
    .join('');
  const attributes = {
    name,
    id,
    'aria-invalid': error && 'true',
    'aria-describedby': notes.map(([kind]) => `${id}-${kind}`).join(' ') || undefined,
    ...rest,
  };
  const isGroup = type === 'radio' || (type === 'checkbox' && options !== undefined);
  const [html, mark] =
    isGroup || type === 'select'
      ? choices(type, attributes, value, options ?? [])
      : single(type, attributes, value, initial, wording.formats.timeZone);
  const markHtml =
    mark && name && !isQuery ? hidden(CONTROL_FIELD, JSON.stringify({ name, ...mark }), rest) : '';

  if (type === 'hidden')
    return html + markHtml + (notesHtml && element('div', { id, tabindex: -1 }, notesHtml));
  // For a stylesheet to show, since it knows no language.
  const marked = {
    'data-required': Boolean(rest.required) && wording !== ENGLISH && wording.say('form.required'),
  };
  if (isGroup) {
    const legend = element('legend', marked, escapeHtml(label));
    return element(
      'fieldset',
      { class: 'field radio', id, tabindex: -1 },
      legend + html + markHtml + notesHtml,
    );
  }
  const parts = [element('label', { for: id, ...marked }, escapeHtml(label)), html];
  const ordered = type === 'checkbox' ? parts.toReversed() : parts;
  return element('div', { class: `field ${type}` }, ordered.join('') + markHtml + notesHtml);
}

/** A link to it leads to the field. */
export function idOf(name: string, { id }: Attributes): string {
  const spelled = name
    .replaceAll(/[[\]. ]+/g, '-')
    .replaceAll(/[^\w-]/gu, (character) => `_${character.codePointAt(0)!.toString(16)}_`);
  return toText(id ?? `field-${spelled}`);
}

/** A hidden field. It is sent whenever a control with these attributes is. */
export function hidden(name: unknown, value: unknown, { disabled, form }: Attributes = {}): string {
  return startTag('input', { type: 'hidden', name, value: toText(value), disabled, form });
}

function single(
  type: string,
  attributes: Attributes,
  value: unknown,
  initial: unknown,
  timeZone: string,
): Control {
  // A parser drops a textarea's first line break, so the text's own must not be the first.
  if (type === 'textarea') return [element('textarea', attributes, `\n${escapeHtml(value)}`)];
  if (type === 'password' || type === 'file') return [startTag('input', { type, ...attributes })];
  if (type === 'checkbox') {
    const checked = ['true', 'on', '1'].includes(toText([value].flat().at(-1)));
    const box = startTag('input', { type, ...attributes, value: 'true', checked });
    // An unticked box sends nothing, so the hidden field speaks for it.
    return [hidden(attributes.name, 'false', attributes) + box];
  }
  const text = inputText(type, value, value === initial, timeZone);
  const html =
    type === 'hidden'
      ? hidden(attributes.name, text, attributes)
      : startTag('input', { ...inputAttributes(type, attributes, text), value: text });
  return [html, inputMark(type, text, initial ?? value, timeZone)];
}

function inputAttributes(type: string, attributes: Attributes, text: string): Attributes {
  // A browser would refuse to send seconds that do not fit its step of a minute.
  const hasSeconds = ['time', 'datetime-local'].includes(type) && /:\d\d:(?!00$)/.test(text);
  if (type !== 'number') return { type, ...attributes, step: attributes.step ?? (hasSeconds && 'any') };

  // In a number input Chromium drops the comma of 12,50. Text has no bounds, and iOS's keypads have no minus.
  const { min, max: _max, step, ...rest } = attributes;
  const keypad = Number.isInteger(Number(step ?? Number.NaN)) ? 'numeric' : 'decimal';
  return { type: 'text', inputmode: Number.parseFloat(toText(min)) >= 0 && keypad, ...rest };
}

function choices(type: string, attributes: Attributes, chosen: unknown, offered: readonly Choice[]): Control {
  const all = offered.map((choice) => read(choice, chosen));
  const mark: ControlMark = {
    ...((type === 'checkbox' || Boolean(attributes.multiple)) && { isList: true }),
    ...(all.some(({ value }) => hasTwoReadings(String(value))) && { numbers: 'written' }),
  };
  const parts = all.map(({ value, label, isChosen }, at) => {
    if (type === 'select') return element('option', { value, selected: isChosen }, label);
    const input = startTag('input', {
      type,
      ...attributes,
      id: `${toText(attributes.id)}-${at}`,
      autofocus: at === 0 && attributes.autofocus,
      // On checkboxes it would demand every one.
      required: type === 'radio' && attributes.required,
      value,
      checked: isChosen,
    });
    return element('label', {}, `${input} ${label}`);
  });
  const html = type === 'select' ? element('select', attributes, parts.join('')) : parts.join('');
  return [html, Object.keys(mark).length > 0 ? mark : undefined];
}

function read(choice: Choice, chosen: unknown): { value: string | number; label: string; isChosen: boolean } {
  const { value, label } = typeof choice === 'object' ? choice : { value: choice, label: choice };
  return { value, label: escapeHtml(label), isChosen: [chosen].flat().map(toText).includes(String(value)) };
}

function element(name: string, attributes: Attributes, html: string): string {
  return `${startTag(name, attributes)}${html}</${name}>`;
}
