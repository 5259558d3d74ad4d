import { escapeHtml, toText } from '../views/escape.js';

export type Attributes = Readonly<Record<string, unknown>>;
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
  /** The choices of a `select`, or of a group of `radio` buttons. */
  options?: readonly Choice[];
}

/** What a failed attempt has to say about a field. */
export interface FieldNotes {
  error?: string | undefined;
  note?: string | undefined;
}

/** A label, a control, its hint and its error, tied together for screen readers. */
export function fieldHtml(
  name: string,
  { label, type = 'text', value, hint, options = [], ...rest }: FieldOptions,
  { error, note }: FieldNotes,
): string {
  const id = idOf(name, rest);
  const notes = Object.entries({ hint, error, note }).filter(([, text]) => text);
  const notesHtml = notes
    .map(([kind, text]) => element('p', { class: kind, id: `${id}-${kind}` }, escapeHtml(text)))
    .join('');
  if (type === 'hidden') return hidden(name, value) + notesHtml;

  const attributes = {
    name,
    id,
    'aria-invalid': error && 'true',
    'aria-describedby': notes.map(([kind]) => `${id}-${kind}`).join(' ') || undefined,
    ...rest,
  };
  if (type === 'radio') {
    const buttons = options.map((choice, at) => radio(choice, value, { ...attributes, id: `${id}-${at}` }));
    return element(
      'fieldset',
      { class: 'field radio' },
      element('legend', {}, escapeHtml(label)) + buttons.join('') + notesHtml,
    );
  }
  const parts = [element('label', { for: id }, escapeHtml(label)), control(type, attributes, value, options)];
  const ordered = type === 'checkbox' ? parts.toReversed() : parts;
  return element('div', { class: `field ${type}` }, ordered.join('') + notesHtml);
}

/** A link to it leads to the field. */
export function idOf(name: string, { id }: Attributes): string {
  return toText(id ?? `field-${name.replaceAll(/[^\w-]+/g, '-')}`);
}

export function hidden(name: string, value: unknown): string {
  return startTag('input', { type: 'hidden', name, value: toText(value) });
}

export function startTag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined || value === null || value === false || !/^[\w:-]+$/.test(key)) return '';
    return value === true ? ` ${key}` : ` ${key}="${escapeHtml(value)}"`;
  });
  return `<${name}${written.join('')}>`;
}

function control(
  type: string,
  attributes: Attributes & { name: string },
  value: unknown,
  choices: readonly Choice[],
): string {
  // A parser drops a textarea's first line break, so the text's own must not be the first.
  if (type === 'textarea') return element('textarea', attributes, `\n${escapeHtml(value)}`);
  if (type === 'select')
    return element('select', attributes, choices.map((choice) => option(choice, value)).join(''));
  if (type === 'password' || type === 'file') return startTag('input', { type, ...attributes });
  if (type !== 'checkbox') return startTag('input', { type, ...attributes, value: inputText(type, value) });

  const checked = ['true', 'on', '1'].includes(toText([value].flat().at(-1)));
  // An unticked box sends nothing, so the hidden field speaks for it.
  return (
    hidden(attributes.name, 'false') + startTag('input', { type, ...attributes, value: 'true', checked })
  );
}

/** A browser blanks a date input whose value has more than it can show, and saving would then lose the date. */
function inputText(type: string, value: unknown): string {
  const text = toText(value instanceof Date ? value.toJSON() : value);
  if (type === 'date') return text.replace(/T.*/, '');
  return type === 'datetime-local' ? text.replace(/(?:\.000)?Z$/, '') : text;
}

function option(choice: Choice, chosen: unknown): string {
  const { value, label, isChosen } = read(choice, chosen);
  return element('option', { value, selected: isChosen }, label);
}

function radio(choice: Choice, chosen: unknown, attributes: Attributes): string {
  const { value, label, isChosen } = read(choice, chosen);
  const input = startTag('input', { type: 'radio', ...attributes, value, checked: isChosen });
  return element('label', {}, `${input} ${label}`);
}

function read(choice: Choice, chosen: unknown): { value: string | number; label: string; isChosen: boolean } {
  const { value, label } = typeof choice === 'object' ? choice : { value: choice, label: choice };
  return { value, label: escapeHtml(label), isChosen: [chosen].flat().map(toText).includes(String(value)) };
}

function element(name: string, attributes: Attributes, html: string): string {
  return `${startTag(name, attributes)}${html}</${name}>`;
}
