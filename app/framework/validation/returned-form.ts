import type { HttpResponse } from '../http/http-response.js';
import { isHtmx, wantsFragment } from '../http/incoming/page-requests.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import type { ServerRequest } from '../http/server-request.js';
import { sessionOf } from '../session/session.js';
import { escapeHtml } from '../views/escape.js';
import { dropFailedForm, type FailedForm } from './failed-form.js';
import { fieldHtml, idOf, type FieldNotes, type FieldOptions } from './field-html.js';
import { valueAt } from './messages.js';
import { inWords, printOf } from './saved-value.js';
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
    const sent = typed ?? (isList && !options.disabled ? [] : options.value);
    const { value, note } = this.#outcomeOf(name, keys, options, sent);
    const error = this.errorOf(keys);
    return fieldHtml(name, { ...options, value }, { ...notes, error, note: error ? undefined : note });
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

  /** What the field is to hold, and what is to be said of that. */
  #outcomeOf(
    name: string,
    keys: string[],
    options: FieldOptions,
    value: unknown,
  ): { value: unknown; note?: string } {
    const wording = wordingOf(this.request);
    if (options.type === 'hidden' || options.type === 'password' || options.disabled) return { value };
    if (options.type === 'file') return { value, note: wording.say('form.chooseFileAgain') };
    if (keys.some(isSecretName)) return { value, note: wording.say('form.secretNotKept') };
    if (!this.failed.isStale || !('value' in options)) return { value };

    const [sent, saved] = [printOf(wording, name, options, value), printOf(wording, name, options)];
    // A row of a list may have become another row.
    const shown = keys.some(isIndex) ? [] : (this.failed.shown ?? []);
    if (sent === saved || shown.includes(saved)) return { value };
    if (shown.includes(sent)) return { value: options.value, note: wording.say('stale.updated') };
    this.#differing.set(idOf(name, options), wording.say('stale.differs', { label: options.label }));
    return { value, note: wording.say('stale.nowSaved', { value: inWords(wording, options) }) };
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

  /** Rows repeat their labels, so the summary says which one is meant. */
  #withRow(field: string, message: string): string {
    const keys = field.split('.');
    const at = keys.slice(0, -1).findIndex(isIndex);
    const row = at > 0 ? Object.keys(this.valueOf(keys.slice(0, at)) ?? {}).indexOf(keys[at]!) : -1;
    return row < 0 ? message : wordingOf(this.request).say('form.inRow', { place: row + 1, message });
  }

  #summary(): string {
    const { errors, notices = [] } = this.failed;
    const keys = new Set([...this.#links.keys(), ...Object.keys(errors)]);
    const isWanted = keys.size > 0 && (this.wantsSummary || wantsFragment(this.request));
    if (!isWanted && notices.length === 0) return '';
    const items = [
      ...Array.from(keys, (key) => itemOf(this.#withRow(key, errors[key]!), this.#links.get(key))),
      ...Array.from(this.#differing, ([id, text]) => itemOf(text, id)),
    ];
    const lines = keys.size > 0 ? [...notices, wordingOf(this.request).say('form.correct')] : notices;
    return (
      '<div class="error-summary" role="alert" tabindex="-1" autofocus>' +
      lines.map((line) => `<p>${escapeHtml(line)}</p>`).join('') +
      (items.length > 0 ? `<ul>${items.join('')}</ul></div>` : '</div>')
    );
  }
}

function isIndex(key: string): boolean {
  return /^\d+$/.test(key);
}

function itemOf(text: string, id: string | undefined): string {
  return `<li>${id ? `<a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>` : escapeHtml(text)}</li>`;
}
