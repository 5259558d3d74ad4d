import { z } from 'zod';
import { email, newPassword } from './account.js';

export const resetRequest = z.object({ email });
export type ResetRequest = z.output<typeof resetRequest>;

export const resetLink = z.object({ token: z.string().default('') });
export type ResetLink = z.output<typeof resetLink>;

export const passwordReset = resetLink.extend({ password: newPassword });
export type PasswordReset = z.output<typeof passwordReset>;
