import { z } from 'zod';

export const paging = z.object({ page: z.int().min(1).optional(), perPage: z.int().min(1).optional() });
export type Paging = z.output<typeof paging>;
