import { z } from 'zod';

export const languageChoice = z.object({ language: z.string().min(1).max(50) });
export type LanguageChoice = z.output<typeof languageChoice>;
