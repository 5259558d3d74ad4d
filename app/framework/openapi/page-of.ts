import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Page } from '../database/paginate.js';
import { assertSchema } from '../validation/decorators.js';
import { checkerOf } from './fit.js';
import type { JsonSchema } from './json-schema.js';

const COUNTS = ['page', 'perPage', 'total'] as const;

/**
 * The schema of what `paginate()` gives, for `@Returns()`.
 *
 * @example @Returns(pageOf(articleOutput))
 */
export function pageOf<Input, Output>(
  item: StandardSchemaV1<Input, Output>,
): StandardSchemaV1<Page<Input>, Page<Output>> {
  assertSchema(item, 'pageOf()');
  return new PageSchema(item) as StandardSchemaV1<Page<Input>, Page<Output>>;
}

/** Written by hand, so that it works with any library's items and loads none. */
export class PageSchema implements StandardSchemaV1 {
  readonly '~standard': StandardSchemaV1.Props;

  constructor(readonly item: StandardSchemaV1) {
    const check = checkerOf(item, 'pageOf()');
    this['~standard'] = { version: 1, vendor: 'plinth', validate: (data) => checkPage(data, check) };
  }

  static describe(item: JsonSchema): JsonSchema {
    const properties = {
      items: { type: 'array', items: item },
      page: { type: 'integer', description: 'The number of this page, from 1.' },
      perPage: { type: 'integer' },
      total: { type: 'integer', description: 'The number of items on all pages.' },
    };
    return { type: 'object', properties, required: Object.keys(properties), additionalProperties: false };
  }
}

function checkPage(data: unknown, check: ReturnType<typeof checkerOf>): StandardSchemaV1.Result<unknown> {
  const given = (data ?? {}) as Partial<Page<unknown>>;
  if (!Array.isArray(given.items)) return { issues: [{ path: ['items'], message: 'Expected an array' }] };
  const wrong = COUNTS.find((key) => !Number.isInteger(given[key]));
  if (wrong) return { issues: [{ path: [wrong], message: 'Expected an integer' }] };

  const items: unknown[] = [];
  for (const [at, item] of given.items.entries()) {
    const result = check(item);
    if (result.issues)
      return {
        issues: result.issues.map(({ path = [], message }) => ({ path: ['items', at, ...path], message })),
      };
    items.push(result.value);
  }
  return { value: { items, page: given.page, perPage: given.perPage, total: given.total } };
}
