import { wordingOf } from '../http/incoming/request-wording.js';
import type { ViewContext } from '../views/rendering.js';
import type { Formats, Moment, Numeric } from '../wording/formats.js';
import { ENGLISH } from '../wording/wording.js';

/** For the `viewHelpers` of an app with no catalogues: the formats that `translationHelpers` would bring. */
export const formatHelpers = {
  formatNumber(this: ViewContext, value: Numeric, options?: Intl.NumberFormatOptions): string {
    return formatsOf(this).number(value, options);
  },
  formatMoney(this: ViewContext, amount: Numeric, currency: string): string {
    return formatsOf(this).number(amount, { style: 'currency', currency });
  },
  formatDate(this: ViewContext, value: Moment): string {
    return formatsOf(this).date(value, { dateStyle: 'medium' });
  },
  formatDateTime(this: ViewContext, value: Moment): string {
    return formatsOf(this).date(value, { dateStyle: 'medium', timeStyle: 'short' });
  },
};

function formatsOf(view: ViewContext): Formats {
  return (view.preferences ? ENGLISH : wordingOf(view.request)).formats;
}
