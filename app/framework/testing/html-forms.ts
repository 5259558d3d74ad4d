import { DomUtils, parseDocument } from 'htmlparser2';

type Element = ReturnType<typeof DomUtils.findAll>[number];

export interface HtmlButton {
  text: string;
  /** What it adds to the form when it is the one pressed. */
  fields: [name: string, value: string][];
}

/** A form as a browser would send it, untouched. */
export interface HtmlForm {
  action: string | undefined;
  method: 'GET' | 'POST';
  isMultipart: boolean;
  buttons: HtmlButton[];
  /** The name of every control, also of those that send nothing. */
  names: Set<string>;
  fields: [name: string, value: string][];
}

export function formsIn(html: string): HtmlForm[] {
  return DomUtils.getElementsByTagName('form', parseDocument(html)).map((form) => {
    const within = (...tags: string[]): Element[] =>
      DomUtils.findAll(({ name }) => tags.includes(name), form.children);
    const controls = within('input', 'textarea', 'select').filter(
      ({ attribs }) => attribs.name && !('disabled' in attribs),
    );
    return {
      action: form.attribs.action || undefined,
      method: form.attribs.method?.toUpperCase() === 'POST' ? 'POST' : 'GET',
      isMultipart: form.attribs.enctype === 'multipart/form-data',
      buttons: within('button', 'input').filter(submits).map(toButton),
      names: new Set(controls.map(({ attribs }) => attribs.name!)),
      fields: controls.flatMap((control) =>
        valuesOf(control).map((value): [string, string] => [control.attribs.name!, value]),
      ),
    };
  });
}

function submits({ name, attribs }: Element): boolean {
  return (attribs.type ?? (name === 'button' ? 'submit' : 'text')) === 'submit' && !('disabled' in attribs);
}

function toButton(button: Element): HtmlButton {
  const { name, value = '' } = button.attribs;
  const text = button.name === 'input' ? value : DomUtils.textContent(button);
  return { text: text.trim().replaceAll(/\s+/g, ' '), fields: name ? [[name, value]] : [] };
}

function valuesOf(control: Element): string[] {
  const { type = 'text', value } = control.attribs;
  if (control.name === 'textarea') return [DomUtils.textContent(control).replace(/^\r?\n/, '')];
  if (control.name === 'select') {
    const options = DomUtils.getElementsByTagName('option', control);
    const selected = options.filter(({ attribs }) => 'selected' in attribs);
    const sent = selected.length > 0 || 'multiple' in control.attribs ? selected : options.slice(0, 1);
    return sent.map((option) => option.attribs.value ?? DomUtils.textContent(option));
  }
  if (type === 'checkbox' || type === 'radio') return 'checked' in control.attribs ? [value ?? 'on'] : [];
  return ['file', 'submit', 'button', 'reset'].includes(type) ? [] : [value ?? ''];
}
