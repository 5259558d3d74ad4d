import { DomUtils, parseDocument } from 'htmlparser2';

type Element = ReturnType<typeof DomUtils.findAll>[number];
type Field = [name: string, value: string];

/** Where a form goes, and how. */
export interface Submission {
  action: string | undefined;
  method: 'GET' | 'POST';
  isMultipart: boolean;
}

/** A submit button, which can send its form elsewhere or otherwise. */
export interface HtmlButton extends Submission {
  text: string;
  /** What it adds to the form when it is the one pressed. */
  fields: Field[];
}

/** A form as a browser would send it, untouched. */
export interface HtmlForm extends Submission {
  buttons: HtmlButton[];
  /** The name of every control, also of those that send nothing. */
  names: Set<string>;
  /** What each checkbox sends when it is ticked. */
  checkboxes: Map<string, string>;
  fields: Field[];
}

const CONTROLS = ['input', 'textarea', 'select', 'button'];

export function formsIn(html: string): HtmlForm[] {
  const elements = DomUtils.findAll((element) => !closest(element, 'template'), parseDocument(html).children);
  const controls = elements.filter((element) => CONTROLS.includes(element.name) && !isDisabled(element));
  return elements
    .filter(({ name }) => name === 'form')
    .map((form) =>
      toForm(
        form,
        controls.filter((control) => belongsTo(form, control)),
      ),
    );
}

function toForm(form: Element, controls: Element[]): HtmlForm {
  const named = controls.filter((control) => control.attribs.name && control.name !== 'button');
  const checkboxes = named.filter((control) => typeOf(control) === 'checkbox');
  return {
    ...submissionOf(form),
    buttons: controls
      .filter((control) => typeOf(control) === 'submit')
      .map((button) => toButton(form, button)),
    names: new Set(named.map(({ attribs }) => attribs.name!)),
    checkboxes: new Map(checkboxes.map(({ attribs }) => [attribs.name!, attribs.value ?? 'on'])),
    fields: named.flatMap((control) =>
      valuesOf(control).map((value): Field => [control.attribs.name!, value]),
    ),
  };
}

function toButton(form: Element, button: Element): HtmlButton {
  const { name, value = '' } = button.attribs;
  const text = button.name === 'input' ? value : DomUtils.textContent(button);
  return { ...submissionOf(form, button), text: collapsed(text), fields: name ? [[name, value]] : [] };
}

function submissionOf(form: Element, button?: Element): Submission {
  const attribute = (name: string): string | undefined =>
    button?.attribs[`form${name}`] ?? form.attribs[name];
  return {
    action: attribute('action') || undefined,
    method: attribute('method')?.toUpperCase() === 'POST' ? 'POST' : 'GET',
    isMultipart: attribute('enctype')?.toLowerCase() === 'multipart/form-data',
  };
}

function valuesOf(control: Element): string[] {
  if (control.name === 'textarea') return [DomUtils.textContent(control).replace(/^\r?\n/, '')];
  if (control.name === 'select') return chosenIn(control);
  const { value } = control.attribs;
  const type = typeOf(control);
  if (type === 'checkbox' || type === 'radio') return 'checked' in control.attribs ? [value ?? 'on'] : [];
  return ['file', 'submit', 'image', 'button', 'reset'].includes(type) ? [] : [value ?? ''];
}

function chosenIn(select: Element): string[] {
  const options = DomUtils.getElementsByTagName('option', select);
  const isEnabled = ({ attribs }: Element): boolean => !('disabled' in attribs);
  const selected = options.filter(({ attribs }) => 'selected' in attribs);
  const byDefault = 'multiple' in select.attribs ? [] : options.filter(isEnabled).slice(0, 1);
  return (selected.length > 0 ? selected.filter(isEnabled) : byDefault).map(
    (option) => option.attribs.value ?? collapsed(DomUtils.textContent(option)),
  );
}

function typeOf({ name, attribs }: Element): string {
  return attribs.type?.toLowerCase() ?? (name === 'button' ? 'submit' : 'text');
}

function belongsTo(form: Element, control: Element): boolean {
  const id = control.attribs.form;
  return id === undefined ? closest(control, 'form') === form : id === form.attribs.id;
}

function isDisabled(element: Element): boolean {
  const fieldset = closest(element, 'fieldset');
  return 'disabled' in element.attribs || (fieldset !== undefined && isDisabled(fieldset));
}

function closest({ parent }: Element, tag: string): Element | undefined {
  if (!parent || !('attribs' in parent)) return undefined;
  return parent.name === tag ? parent : closest(parent, tag);
}

function collapsed(text: string): string {
  return text.trim().replaceAll(/\s+/g, ' ');
}
