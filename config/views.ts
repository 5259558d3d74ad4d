import type { ViewHelpers } from 'plinth-mvc';
import { currentUser } from 'plinth-mvc/auth';

const dates = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone: 'UTC' });

/** Names that every view can use. */
export const viewHelpers = {
  currentUser,
  siteName: 'Plinth',
  formatDate: (date: string): string => dates.format(new Date(date)),
} satisfies ViewHelpers;
