import type { ViewContext, ViewHelpers } from 'plinth-mvc';
import { currentUser } from 'plinth-mvc/auth';
import { translationHelpers } from 'plinth-mvc/i18n';

/** Names that every view can use. */
export const viewHelpers = {
  ...translationHelpers,
  currentUser,
  siteName: 'Plinth',
  /** False for the answer to a form, such as a new token, which no address brings back. */
  canReload(this: ViewContext): boolean {
    return ['GET', 'HEAD'].includes(this.request.getMethod());
  },
} satisfies ViewHelpers;
