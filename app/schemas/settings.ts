import { isTimeZone, messageKey } from 'plinth-mvc/i18n';
import { z } from 'zod';
import { email, newPassword, registration } from './account.js';

// `Intl` lists these under their former names.
const RENAMED = ['Asia/Ho_Chi_Minh', 'Asia/Kathmandu', 'Asia/Kolkata', 'Asia/Yangon', 'Europe/Kyiv'];
export const TIME_ZONES = ['UTC', ...[...Intl.supportedValuesOf('timeZone'), ...RENAMED].toSorted()];

export const profile = z.object({
  name: registration.shape.name,
  language: z.string().nullable().optional(),
  timeZone: z.string().refine(isTimeZone, messageKey('profile.unknownTimeZone')).nullable().optional(),
});
export type Profile = z.output<typeof profile>;

export const passwordChange = z.object({ password: newPassword });
export type PasswordChange = z.output<typeof passwordChange>;

export const emailChange = z.object({ email });
export type EmailChange = z.output<typeof emailChange>;

export const emailLink = z.object({ token: z.string().default('') });
export type EmailLink = z.output<typeof emailLink>;
