import { z } from 'zod';
import { paging } from './paging.js';

export const search = paging.extend({ q: z.string().trim().default('') });
export type Search = z.output<typeof search>;
