import type { Notice } from '../http/notice.js';
import { pathOf } from '../http/parsers/field-tree.js';
import { CSRF_FIELD, csrfToken } from '../session/csrf.js';
import { Flash } from '../session/flash.js';
import { findSession, sessionOf } from '../session/session.js';
import type { UrlGenerator } from '../urls/url-generator.js';
import type { ViewContext } from '../views/rendering.js';
import { noteFormPage, takeFailedForm, type FailedForm } from './failed-form.js';
import { fieldHtml, hidden, startTag, type Attributes, type FieldOptions } from './field-html.js';
import { labelOf, valueAt } from './messages.js';

/** Any other member becomes an attribute of the form. */
export interface FormOptions extends Attributes {
  /** Set it where the form has a file input. */
  multipart?: boolean;
}

export interface FormHelpers {
  /** The start tag of a form for a named route, with the CSRF token and the method override that it needs. */
  form(this: ViewContext, routeName: string, params?: object, options?: FormOptions): string;
  field(this: ViewContext, name: string, options?: FieldOptions): string;
  /** What was typed into a field of the form that failed, else `fallback`. */
  old(this: ViewContext, name: string, fallback?: unknown): unknown;
  errorFor(this: ViewContext, name: string): string | undefined;
  csrfToken(this: ViewContext): string;
  /** The waiting flash messages. They are shown once. */
  flashes(this: ViewContext): Notice[];
}

/** `methods` holds those of each named route, and `methodField` is the name that overrides POST. */
export function formHelpers(
  urls: UrlGenerator,
  methods: ReadonlyMap<string, readonly string[]>,
  methodField = '_method',
): FormHelpers {
  // The session gives a failed form up once, and every field of the page needs it.
  const taken = new WeakMap<object, FailedForm | undefined>();
  const failedForm = ({ request }: ViewContext): FailedForm | undefined => {
    if (!taken.has(request.state.exchange)) taken.set(request.state.exchange, takeFailedForm(request));
    noteFormPage(request);
    return taken.get(request.state.exchange);
  };
  const keysOf = (name: string): string[] => pathOf(name).filter(Boolean);

  function old(this: ViewContext, name: string, fallback?: unknown): unknown {
    return valueAt(failedForm(this)?.values, keysOf(name)) ?? fallback;
  }

  function errorFor(this: ViewContext, name: string): string | undefined {
    const field = keysOf(name).join('.');
    const errors = Object.entries(failedForm(this)?.errors ?? {});
    return errors.find(([key]) => key === field || key.startsWith(`${field}.`))?.[1];
  }

  return {
    old,
    errorFor,

    form(routeName, params, { multipart, ...attributes } = {}) {
      const action = urls.linkTo(routeName, params);
      const allowed = methods.get(routeName)!;
      const method = ['POST', 'PUT', 'PATCH', 'DELETE'].find((candidate) => allowed.includes(candidate));
      if (!method) return startTag('form', { action, ...attributes });
      const session = findSession(this.request);
      return (
        startTag('form', {
          method: 'post',
          action,
          enctype: multipart && 'multipart/form-data',
          ...attributes,
        }) +
        (session ? hidden(CSRF_FIELD, csrfToken(session)) : '') +
        (method === 'POST' ? '' : hidden(methodField, method))
      );
    },

    field(name, options = {}) {
      const label = options.label ?? labelOf(keysOf(name).at(-1) ?? name);
      return fieldHtml(
        name,
        { ...options, label, value: old.call(this, name, options.value) },
        errorFor.call(this, name),
      );
    },

    csrfToken() {
      return csrfToken(sessionOf(this.request));
    },

    flashes() {
      const session = findSession(this.request);
      return session ? new Flash(session).take() : [];
    },
  };
}
