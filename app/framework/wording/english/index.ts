import { STATUS_CODES } from 'node:http';
import { ERRORS } from './errors.js';
import { FORMS } from './forms.js';
import { RESOURCES } from './resources.js';
import { SHEETS } from './sheets.js';

export type OwnKey =
  | keyof typeof FORMS
  | keyof typeof ERRORS
  | keyof typeof RESOURCES
  | keyof typeof SHEETS
  | `status.${number}`;
export type OwnMessages = Readonly<Record<OwnKey, string>>;

const statuses = Object.entries(STATUS_CODES)
  .filter(([status]) => Number(status) >= 400)
  .map(([status, name]) => [`status.${status}`, name]);

/** All that Plinth says to an app's visitors. An app's catalogue has these keys under `plinth`. */
export const ENGLISH_MESSAGES: OwnMessages = {
  ...FORMS,
  ...ERRORS,
  ...RESOURCES,
  ...SHEETS,
  ...Object.fromEntries(statuses),
};
