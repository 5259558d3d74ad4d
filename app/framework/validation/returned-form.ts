import type { HttpResponse } from '../http/http-response.js';
import { isHtmx, wantsFragment } from '../http/page-requests.js';
import type { ServerRequest } from '../http/server-request.js';
import { sessionOf } from '../session/session.js';
import { escapeHtml, toText } from '../views/escape.js';
import { dropFailedForm, type FailedForm } from './failed-form.js';
import { fieldHtml, idOf, type FieldNotes, type FieldOptions } from './field-html.js';
import { valueAt } from './messages.js';
import { isSecretName } from './secret-names.js';

const SLOT = /<!--plinth form (\d+)-->/g;
const FAILED_FORM = 'form:has(.error-summary)';

/** A failed form while its page is drawn: what each field shows, and the summary at its top. */
export class ReturnedForm {
  /** The ids of the fields that show an error, in the page's order, by the error's key. */
  readonly #links = new Map<string, string>();
  /** The labels of the fields whose saved value is another, by their ids. */
  readonly #differing = new Map<string, string>();
  #isTaken = false;
  #forms = 0;
  /** Which of the page's forms it is. */
  #place: number | undefined;

  constructor(
    readonly failed: FailedForm,
    private readonly request: ServerRequest,
    private readonly wantsSummary: boolean,
  ) {}

  /** Holds the summary's place in a form, as its fields are yet to come. */
  slot(): string {
    this.request.state.exchange.finishPage = (page) => this.#finish(page);
    this.#forms++;
    if (this.failed.target) {
      this.#place ??= this.#forms;
      this.#takeOnce();
    }
    return `<!--plinth form ${this.#forms}-->`;
  }

  valueOf(keys: string[]): unknown {
    this.#takeOnce();
    return valueAt(this.failed.values, keys);
  }

  errorOf(keys: string[]): string | undefined {
    this.#takeOnce();
    const [key] = this.#errorKeys(keys);
    return key === undefined ? undefined : this.failed.errors[key];
  }

  field(name: string, keys: string[], options: FieldOptions, notes: FieldNotes): string {
    const typed = this.valueOf(keys);
    const errorKeys = this.#errorKeys(keys);
    if (typed !== undefined || errorKeys.length > 0) this.#place ??= this.#forms;
    if (options.type !== 'hidden')
      for (const key of errorKeys) if (!this.#links.has(key)) this.#links.set(key, idOf(name, options));

    // A list in which nothing is chosen sends nothing.
    const isList = options.multiple || (options.type === 'checkbox' && options.options);
    const value = typed ?? (isList && !options.disabled ? [] : options.value);
    const error = this.errorOf(keys);
    const note = error ? undefined : this.#noteOn(name, keys, options, value);
    return fieldHtml(name, { ...options, value }, { ...notes, error, note });
  }

  /** A page that does not show the form leaves it waiting. */
  #takeOnce(): void {
    if (!this.#isTaken) dropFailedForm(sessionOf(this.request), this.failed);
    this.#isTaken = true;
  }

  #errorKeys(keys: string[]): string[] {
    const field = keys.join('.');
    return Object.keys(this.failed.errors).filter((key) => key === field || key.startsWith(`${field}.`));
  }

  #noteOn(name: string, keys: string[], options: FieldOptions, shown: unknown): string | undefined {
    if (options.type === 'hidden' || options.type === 'password' || options.disabled) return undefined;
    if (options.type === 'file') return 'If you had chosen a file, choose it again.';
    if (keys.some(isSecretName)) return 'For safety, what you entered here was not kept.';
    if (!this.failed.isStale || !('value' in options)) return undefined;
    const drawn = (value: unknown): string => fieldHtml('', { ...options, value }, {}).replaceAll('\r', '');
    if (drawn(shown) === drawn(options.value)) return undefined;
    this.#differing.set(idOf(name, options), `${options.label} differs from what is now saved.`);
    return `Now saved: ${inWords(options)}`;
  }

  #finish(page: HttpResponse): HttpResponse {
    const html = page.getBody().source.content;
    if (typeof html !== 'string') return page;
    const summary = this.#place ? this.#summary() : '';
    const finished = page.withBody(
      html.replace(SLOT, (_, at) => (Number(at) === this.#place ? summary : '')),
    );
    if (!summary || !isHtmx(this.request) || !wantsFragment(this.request)) return finished;
    // Wherever htmx was to put the answer to a success, this form replaces the one that was sent.
    return finished
      .withHeader('HX-Retarget', 'closest form')
      .withHeader('HX-Reselect', FAILED_FORM)
      .withHeader('HX-Reswap', 'outerHTML');
  }

  #summary(): string {
    const { errors, notices = [] } = this.failed;
    const keys = new Set([...this.#links.keys(), ...Object.keys(errors)]);
    const isWanted = keys.size > 0 && (this.wantsSummary || wantsFragment(this.request));
    if (!isWanted && notices.length === 0) return '';
    const items = [
      ...Array.from(keys, (key) => itemOf(errors[key]!, this.#links.get(key))),
      ...Array.from(this.#differing, ([id, text]) => itemOf(text, id)),
    ];
    const lines = keys.size > 0 ? [...notices, 'Please correct the following.'] : notices;
    return (
      '<div class="error-summary" role="alert" tabindex="-1" autofocus>' +
      lines.map((line) => `<p>${escapeHtml(line)}</p>`).join('') +
      (items.length > 0 ? `<ul>${items.join('')}</ul></div>` : '</div>')
    );
  }
}

function itemOf(text: string, id: string | undefined): string {
  return `<li>${id ? `<a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>` : escapeHtml(text)}</li>`;
}

function inWords({ type, value, options }: FieldOptions): string {
  if (type === 'checkbox' && !options) return value ? 'ticked' : 'not ticked';
  const labelOf = (one: unknown): string => {
    const text = toText(one instanceof Date ? one.toJSON() : one);
    const choice = options?.find((each) => typeof each === 'object' && String(each.value) === text);
    return typeof choice === 'object' ? choice.label : text;
  };
  return [value].flat().map(labelOf).join(', ') || '(nothing)';
}
