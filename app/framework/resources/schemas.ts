import { z } from 'zod';

/** Another row, as a resource gives it. If that lives under a parent, pages also get the parent's id. */
export interface Related {
  id: number;
  label: string;
  [parentKey: `${string}Id`]: unknown;
}

/** In an output schema: the row of a relation. */
export const related = z
  .object({ id: z.int(), label: z.string() })
  .meta({ id: 'RelatedRow' }) as z.ZodType<Related>;

/** In an output schema: a stored file. */
export const fileInfo = z
  .object({ name: z.string(), type: z.string(), size: z.int() })
  .meta({ id: 'FileInfo' });

/** The rows that are ticked in a list. */
export const selection = z.object({ ids: z.array(z.int()).max(100) });
export type Selection = z.output<typeof selection>;

/** What any list takes. Every other member is a filter. */
export interface ListQuery {
  q?: string | undefined;
  sort?: string | undefined;
  page?: number | undefined;
  perPage?: number | undefined;
}

type Optional<Shape extends z.ZodRawShape> = { [Key in keyof Shape]: z.ZodOptional<Shape[Key]> };

/**
 * The query of a list: `q`, `page`, `perPage`, and only these sorts and filters.
 *
 * @example queryOf({ sort: ['subject', 'cost'], filters: { status: z.enum(['open', 'closed']) } })
 */
export function queryOf<const Sort extends string, Filters extends z.ZodRawShape = {}>({
  sort,
  filters,
}: {
  sort: readonly Sort[];
  filters?: Filters;
}): z.ZodObject<
  Optional<
    Filters & { q: z.ZodString; sort: z.ZodType<Sort | `-${Sort}`>; page: z.ZodInt; perPage: z.ZodInt }
  >
> {
  const shape = {
    q: z.string().trim().max(200).describe('Text to look for.'),
    ...filters,
    sort: z
      .enum(sort.flatMap((column) => [column, `-${column}`]))
      .describe('With -, the highest comes first.'),
    page: z.int().min(1),
    perPage: z.int().min(1),
  };
  return z.object(shape).partial() as never;
}

/** A filter with two bounds, both included, as in `due[from]=2030-01-01&due[to]=2030-01-31`. */
export function range<Bound extends z.ZodType>(
  bound: Bound,
): z.ZodObject<Optional<{ from: Bound; to: Bound }>> {
  return z.object({ from: bound.optional(), to: bound.optional() });
}
