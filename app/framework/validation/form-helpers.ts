import type { Notice } from '../http/notice.js';
import { pathOf } from '../http/parsers/field-tree.js';
import { CSRF_FIELD, csrfToken } from '../session/csrf.js';
import { Flash } from '../session/flash.js';
import { findSession, sessionOf } from '../session/session.js';
import type { UrlGenerator } from '../urls/url-generator.js';
import type { ViewContext } from '../views/rendering.js';
import { takeFailedForm, type FailedForm } from './failed-form.js';
import { fieldHtml, hidden, startTag, type Attributes, type FieldOptions } from './field-html.js';
import { noteField } from './form-notes.js';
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

/** How far a page has got. A field belongs to the form that was started last. */
interface Drawing {
  action: string;
  isPost: boolean;
  failed?: FailedForm | undefined;
}

/** `methods` holds those of each named route, and `methodField` is the name that overrides POST. */
export function formHelpers(
  urls: UrlGenerator,
  methods: ReadonlyMap<string, readonly string[]>,
  methodField = '_method',
): FormHelpers {
  const drawings = new WeakMap<object, Drawing>();
  const drawingOf = ({ request }: ViewContext): Drawing => {
    const { exchange } = request.state;
    if (!drawings.has(exchange)) drawings.set(exchange, { action: '', isPost: true });
    return drawings.get(exchange)!;
  };
  const keysOf = (name: string): string[] => pathOf(name).filter(Boolean);

  /** Notes a field, and gives the failed attempt at its form, if there was one. */
  function attemptAt(view: ViewContext, name: string, type?: string): FailedForm | undefined {
    const drawing = drawingOf(view);
    // The session gives a failed form up once, and every field of the page needs it.
    const failed = (drawing.failed ??= takeFailedForm(view.request));
    if (drawing.isPost) noteField(view.request, drawing.action, keysOf(name).at(-1) ?? name, type);
    return (failed?.action ?? drawing.action) === drawing.action ? failed : undefined;
  }

  function old(this: ViewContext, name: string, fallback?: unknown): unknown {
    return valueAt(attemptAt(this, name)?.values, keysOf(name)) ?? fallback;
  }

  function errorFor(this: ViewContext, name: string): string | undefined {
    const field = keysOf(name).join('.');
    const errors = Object.entries(attemptAt(this, name)?.errors ?? {});
    return errors.find(([key]) => key === field || key.startsWith(`${field}.`))?.[1];
  }

  return {
    old,
    errorFor,

    form(routeName, params, { multipart, ...attributes } = {}) {
      const action = urls.linkTo(routeName, params);
      const allowed = methods.get(routeName)!;
      const method = ['POST', 'PUT', 'PATCH', 'DELETE'].find((candidate) => allowed.includes(candidate));
      const innerPath = urls.relativeUrlFor(routeName as never, ...([params] as never));
      Object.assign(drawingOf(this), { action: innerPath, isPost: method !== undefined });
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
      const failed = attemptAt(this, name, options.type);
      // A list in which nothing is chosen sends nothing.
      const fallback = failed && options.multiple && !options.disabled ? [] : options.value;
      const value = valueAt(failed?.values, keysOf(name)) ?? fallback;
      return fieldHtml(name, { ...options, label, value }, { error: errorFor.call(this, name) });
    },

    csrfToken() {
      return csrfToken(sessionOf(this.request));
    },

    flashes() {
      const session = findSession(this.request);
      // Nobody sees the page of a HEAD request.
      return session && this.request.getMethod() !== 'HEAD' ? new Flash(session).take() : [];
    },
  };
}
