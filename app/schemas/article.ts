import { UploadedFile, uploadRules } from 'plinth-mvc';
import { z } from 'zod';

export const COVER_RULES = {
  types: ['image/jpeg', 'image/png', 'image/gif', 'image/webp'],
  maxSize: 5 * 1024 ** 2,
};

export const articleInput = z.object({
  title: z.string().trim().min(1).max(200),
  body: z.string().min(1).max(100_000),
  cover: z.instanceof(UploadedFile).check(uploadRules(COVER_RULES)).optional(),
});
export type ArticleInput = z.output<typeof articleInput>;

export const articleChanges = articleInput.partial().extend({ removeCover: z.boolean().optional() });
export type ArticleChanges = z.output<typeof articleChanges>;

export const articleOutput = z
  .object({
    id: z.int(),
    title: z.string(),
    body: z.string(),
    cover: z.string().nullable().describe("The cover image's file name."),
    authorId: z.int().nullable(),
    version: z.int(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
  })
  .meta({ id: 'Article' });
