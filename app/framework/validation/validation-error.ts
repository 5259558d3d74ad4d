import type { Context } from '../controllers/context.js';
import { DivertingError } from '../controllers/diverting-error.js';
import { isSamePage } from '../controllers/redirects.js';
import type { HttpResponse } from '../http/http-response.js';
import { wordingOf } from '../http/incoming/request-wording.js';
import { worded, type Notice } from '../http/notice.js';
import type { Site } from '../urls/site.js';
import { keepFailedForm } from './failed-form.js';
import { readSentForm } from './form-note.js';

/**
 * Input that is not acceptable. A page's form is shown again with the messages; any other client gets a 422.
 *
 * @example throw new ValidationError({ email: 'That address is taken.' });
 */
export class ValidationError extends DivertingError {
  constructor(problems: Readonly<Record<string, string>> | readonly Notice[]) {
    const messages: readonly Notice[] = Array.isArray(problems)
      ? problems
      : Object.entries(problems as Record<string, string>).map(([field, message]) => ({
          type: 'error',
          message,
          code: 'invalid',
          field,
        }));
    super(422, messages.map(({ message }) => message).join(' '), { code: 'invalid_input', messages });
  }

  /** @internal */
  protected async divert(
    context: Context,
    referrer: string | undefined,
    site: Site,
  ): Promise<HttpResponse | undefined> {
    const { request } = context;
    const messages = worded(this.messages, wordingOf(request));
    if (['GET', 'HEAD'].includes(request.getMethod())) {
      if (!referrer || isSamePage(referrer, request.getRequestTarget(), site)) return undefined;
      // The query may have come from a link, and then no field would show its error.
      const unattached = messages.map(({ message, type }) => ({ message, type }));
      const query = { page: referrer, fields: request.getQueryParams() };
      keepFailedForm(context, query, [...messages.filter(({ field }) => field), ...unattached]);
      return context.redirect(referrer);
    }
    const sent = await readSentForm(request, referrer, site);
    if (!sent.page) return undefined;
    keepFailedForm(context, sent, messages);
    return context.redirect(sent.page);
  }
}
