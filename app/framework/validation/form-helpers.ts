import { randomUUID } from 'node:crypto';
import { isSamePage, referringPath } from '../controllers/redirects.js';
import { wantsFragment } from '../http/incoming/page-requests.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import type { Notice } from '../http/notice.js';
import { CONTROL_FIELD, keysOf, SECRET_FIELD } from '../http/parsers/field-tree.js';
import type { ServerRequest } from '../http/server-request.js';
import { merged } from '../merged.js';
import { CSRF_FIELD } from '../session/csrf.js';
import { Flash } from '../session/flash.js';
import { findSession, sessionOf } from '../session/session.js';
import type { Site } from '../urls/site.js';
import type { UrlGenerator } from '../urls/url-generator.js';
import type { ViewContext } from '../views/rendering.js';
import { startTag, type Attributes } from '../views/start-tag.js';
import { kept } from '../wording/formats.js';
import type { Wording } from '../wording/wording.js';
import { FORM_ITSELF } from './control-marks.js';
import { conventionsOf } from './conventions.js';
import { findFailedForm, isSeen } from './failed-form.js';
import { fieldHtml, hidden, type FieldOptions } from './field-html.js';
import { fitsTarget, notedToken, targetOf } from './form-note.js';
import { labelIn } from './labels.js';
import { ONCE_FIELD, SHOWN_FIELD, VERSION_FIELD } from './own-fields.js';
import { ReturnedForm } from './returned-form.js';
import { printOf } from './saved-value.js';
import { isPasswordName, isSecretName } from './secret-names.js';

/** Any other member becomes an attribute of the form. */
export interface FormOptions extends Attributes {
  /** Set it where the form has a file input. */
  multipart?: boolean;
  /** The version of the row that the form shows. */
  version?: number | string;
  /** `false` lets a form that stays on its page be sent again and again with the same values, past `Once`. */
  once?: boolean;
}

export interface FormHelpers {
  /** The start tag of a form for a named route, with the hidden fields that the route needs. */
  form(this: ViewContext, routeName: string, params?: object, options?: FormOptions): string;
  field(this: ViewContext, name: string, options?: FieldOptions): string;
  /** What was typed into a field of the form that failed, else `fallback`. */
  old(this: ViewContext, name: string, fallback?: unknown): unknown;
  errorFor(this: ViewContext, name: string): string | undefined;
  csrfToken(this: ViewContext): string;
  /** The waiting flash messages. They are shown once. */
  flashes(this: ViewContext): Notice[];
}

/** What forms need to know of their app. */
export interface FormSettings {
  site: Site;
  urls: UrlGenerator;
  routeNamed(name: string): { methods: readonly string[]; countsOnce: boolean };
  hasPageAt(pattern: string | undefined): boolean;
  /** The field that overrides POST. */
  methodField?: string | undefined;
  errorSummary?: boolean | undefined;
}

/** How far a page has got. A field belongs to the form that was started last. */
interface Drawing {
  target: string;
  isPost: boolean;
  /** Set in an edit form. After a failed attempt, the values that it started from are no longer the row's. */
  edit?: { version: string; isCurrent: boolean } | undefined;
  returned: ReturnedForm | undefined;
}

export function formHelpers(settings: FormSettings): FormHelpers {
  const { site, urls, methodField = '_method', errorSummary = false } = settings;
  const emptyFields = new Map<Wording, Map<string, string>>();
  const marks = new Map<string, string>();

  function drawingOf({ request }: ViewContext): Drawing {
    const { exchange } = request.state;
    if (!exchange.drawing) {
      const failed = findFailedForm(request, (page) => isSamePage(page, request.getRequestTarget(), site));
      const returned = failed && new ReturnedForm(failed, request, errorSummary);
      exchange.drawing = { target: '', isPost: true, edit: undefined, returned } satisfies Drawing;
    }
    return exchange.drawing as Drawing;
  }

  /** The failed attempt at the form that is being drawn, if there was one. */
  function attemptIn(view: ViewContext): ReturnedForm | undefined {
    const { returned, target } = drawingOf(view);
    return (returned?.failed.target ?? target) === target ? returned : undefined;
  }

  /** What a form that comes back will need to know of this field. */
  function marksFor(view: ViewContext, name: string, options: FieldOptions): string {
    const key = keysOf(name).at(-1) ?? name;
    if (options.type === 'password' || options.autocomplete === 'one-time-code')
      return isPasswordName(key) ? '' : hidden(SECRET_FIELD, name, options);
    const { edit } = drawingOf(view);
    if (edit) view.request.state.exchange.showsEditForm = true;
    if (!edit?.isCurrent || !('value' in options) || isSecretName(key)) return '';
    return hidden(SHOWN_FIELD, printOf(wordingOf(view.request), name, options) + edit.version, options);
  }

  function drawField(view: ViewContext, name: string, options: FieldOptions): string {
    const keys = keysOf(name);
    const wording = wordingOf(view.request);
    const labelled = merged(options, { label: options.label ?? labelIn(wording, keys.at(-1) ?? name) });
    const notes = { wording, initial: options.value, isQuery: !drawingOf(view).isPost };
    const html = attemptIn(view)?.field(name, keys, labelled, notes) ?? fieldHtml(name, labelled, notes);
    return (notes.isQuery ? '' : marksFor(view, name, options)) + html;
  }

  function tokenFor(request: ServerRequest, target: string): string {
    const page = showsAgain(request, target) ? request.getRequestTarget() : '';
    return notedToken(sessionOf(request), { target, page, isFragment: wantsFragment(request) });
  }

  /** A form in the answer to a POST has no address, unless it is only the form of that address drawn again. */
  function showsAgain(request: ServerRequest, target: string): boolean {
    if (request.getMethod() === 'GET') return true;
    const referrer = referringPath(request, site);
    return (
      referrer !== undefined &&
      fitsTarget(request, target, site) &&
      isSamePage(referrer, request.getRequestTarget(), site) &&
      settings.hasPageAt(request.state.exchange.route?.pattern)
    );
  }

  return {
    form(routeName, params, { multipart, version, once = true, ...attributes } = {}) {
      const action = urls.linkTo(routeName, params);
      const { methods, countsOnce } = settings.routeNamed(routeName);
      const method = ['POST', 'PUT', 'PATCH', 'DELETE'].find((candidate) => methods.includes(candidate));
      const target = targetOf(method ?? 'GET', site.innerPath(action));
      Object.assign(drawingOf(this), { target, isPost: method !== undefined });
      const attempt = attemptIn(this);
      const slot = attempt?.slot() ?? '';
      const { version: earlier, shown = [] } = attempt?.failed ?? {};
      const edit =
        version === undefined ? undefined : { version: earlier ?? String(version), isCurrent: !earlier };
      drawingOf(this).edit = edit;
      if (!method) return startTag('form', { action, ...attributes }) + slot;

      const session = findSession(this.request);
      const enctype = multipart && 'multipart/form-data';
      return (
        startTag('form', { method: 'post', action, enctype, ...attributes }) +
        (session ? hidden(CSRF_FIELD, tokenFor(this.request, target)) : '') +
        (method === 'POST' ? '' : hidden(methodField, method)) +
        (countsOnce && once ? hidden(ONCE_FIELD, randomUUID()) : '') +
        conventionsMark(this.request, marks) +
        (edit ? hidden(VERSION_FIELD, edit.version) : '') +
        (earlier ? shown.map((print) => hidden(SHOWN_FIELD, print + earlier)).join('') : '') +
        slot
      );
    },

    field(name, options = {}) {
      const draw = (): string => drawField(this, name, options);
      const { isPost, edit } = drawingOf(this);
      const key = edit || attemptIn(this) ? undefined : emptyFieldKey(name, options);
      if (key === undefined) return draw();
      return kept(
        kept(emptyFields, wordingOf(this.request), () => new Map<string, string>()),
        `${isPost} ${key}`,
        draw,
      );
    },

    old(name, fallback) {
      return attemptIn(this)?.valueOf(keysOf(name)) ?? fallback;
    },

    errorFor(name) {
      return attemptIn(this)?.errorOf(keysOf(name));
    },

    csrfToken() {
      return tokenFor(this.request, '');
    },

    flashes() {
      const session = findSession(this.request);
      return session && isSeen(this.request) ? new Flash(session).take() : [];
    },
  };
}

/** Without catalogues there is nothing that a visitor could switch. */
function conventionsMark(request: ServerRequest, marks: Map<string, string>): string {
  if (!request.state.exchange.reader) return '';
  const { language, timeZone } = conventionsOf(request);
  const draw = (): string => hidden(CONTROL_FIELD, JSON.stringify({ name: FORM_ITSELF, language, timeZone }));
  return kept(marks, `${language} ${timeZone}`, draw);
}

/** A field with no value looks the same to all who read one language. This tells it from any other. */
function emptyFieldKey(name: string, options: FieldOptions): string | undefined {
  const isPlain =
    !('value' in options) &&
    Object.values(options).every(
      (each) => typeof each === 'string' || typeof each === 'boolean' || Number.isFinite(each),
    );
  return isPlain ? JSON.stringify([name, options]) : undefined;
}
