import { PlinthError } from '../plinth-error.js';
import { formsIn, type HtmlForm, type Submission } from './html-forms.js';

/** What to type or choose, by field name. A boolean ticks or clears a checkbox, and a `File` is uploaded. */
export type FormValues = Readonly<
  Record<string, string | number | boolean | File | readonly (string | number)[]>
>;

interface Page {
  path: string;
  status: number;
  html: string;
}

type Field = [name: string, value: string | File];

/** The one form of a page that has these fields and this button, as a browser would send it. */
export class FilledForm {
  readonly submission: Submission;
  readonly #fields: Field[];

  constructor(page: Page, values: FormValues, button: string | undefined) {
    const form = pickForm(page, Object.keys(values), button);
    const pressed = form.buttons.find(({ text }) => button === undefined || text === button);
    const kept = [...form.fields, ...(pressed?.fields ?? [])].filter(
      ([name]) => !Object.hasOwn(values, name),
    );
    const given = Object.entries(values).flatMap(([name, value]) => fieldsFor(form, name, value));
    this.submission = pressed ?? form;
    this.#fields = [...kept, ...given];
  }

  /** A browser ends each line with CR LF, and sends only a file's name where the form is not multipart. */
  urlEncoded(): string {
    const fields = new URLSearchParams();
    for (const [name, value] of this.#fields) {
      fields.append(name, value instanceof File ? value.name : value.replaceAll(/\r\n?|\n/g, '\r\n'));
    }
    return String(fields);
  }

  async multipart(): Promise<{ type: string; bytes: Buffer }> {
    const data = new FormData();
    for (const [name, value] of this.#fields) data.append(name, value);
    const encoded = new Response(data);
    return { type: encoded.headers.get('Content-Type')!, bytes: Buffer.from(await encoded.arrayBuffer()) };
  }
}

function fieldsFor(form: HtmlForm, name: string, value: FormValues[string]): Field[] {
  const ticked = form.checkboxes.get(name);
  if (typeof value === 'boolean' && ticked !== undefined) {
    // A hidden field of the same name, which some forms have for "not ticked", is sent either way.
    const hidden = form.fields.filter((field) => field[0] === name && field[1] !== ticked);
    return value ? [...hidden, [name, ticked]] : hidden;
  }
  return [value].flat().map((one) => [name, one instanceof File ? one : String(one)]);
}

function pickForm({ path, status, html }: Page, names: string[], button: string | undefined): HtmlForm {
  const forms = formsIn(html).filter(
    (form) =>
      names.every((name) => form.names.has(name)) &&
      (button === undefined || form.buttons.some(({ text }) => text === button)),
  );
  if (forms.length === 1) return forms[0]!;
  const wanted = [...names.map((name) => `a field "${name}"`), ...(button ? [`a button "${button}"`] : [])];
  throw new PlinthError(
    'E_NO_FORM',
    `${path} (status ${status}) has ${forms.length} forms with ${wanted.join(', ') || 'anything'}. ` +
      'Name the fields or the button of one.',
  );
}
