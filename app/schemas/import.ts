import { UploadedFile } from 'plinth-mvc';
import { z } from 'zod';

export const importUpload = z.object({ file: z.instanceof(UploadedFile) });
export type ImportUpload = z.output<typeof importUpload>;

export const recordChoice = z.object({ record: z.string().trim().optional(), entry: z.string().optional() });
export type RecordChoice = z.output<typeof recordChoice>;

export const importMapping = z.object({
  record: z.string().min(1),
  title: z.string().min(1),
  body: z.string().min(1),
  entry: z.string().optional(),
  recover: z.boolean().default(false),
});
export type ImportMapping = z.output<typeof importMapping>;
