import { errorNotice } from '../http/notice.js';
import { sizePhrase } from '../http/text/phrases.js';
import type { Excess } from '../http/uploads/excess-files.js';
import { phrase, type Phrase } from '../wording/wording.js';
import { ValidationError } from './validation-error.js';

/** The parts of a zod schema that lead to a field, and its upper bounds. */
interface ZodNode {
  _zod?: {
    def: {
      shape?: Record<string, ZodNode>;
      checks?: { _zod: { def: { check: string; maximum?: number }; check?: { maxSize?: number } } }[];
    } & Partial<Record<'innerType' | 'in' | 'element' | 'valueType', ZodNode>>;
  };
}

/** A page has sent files that are over the request's limits. Where its form cannot be shown again, that is a 413. */
export class ExcessFilesError extends ValidationError {
  override readonly status = 413;
  override readonly code = 'limit_exceeded';

  constructor(readonly excess: readonly Excess[]) {
    super(
      excess.map((each) =>
        errorNotice(describe(each), { code: 'limit_exceeded', field: each.path.join('.') }),
      ),
    );
  }
}

/** Has such an error name the schema's bounds where those are lower, so that the next try does not fail as well. */
export function rethrowWithin(schema: object): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ExcessFilesError)) throw error;
    throw new ExcessFilesError(
      error.excess.map((each) => ({ ...each, limit: Math.min(each.limit, boundIn(schema, each)) })),
    );
  };
}

function describe({ measure, limit }: Excess): Phrase {
  if (measure === 'fileSize') return phrase('upload.tooLarge', { size: sizePhrase(limit) });
  return phrase('upload.tooMany', { limit });
}

/** The schema is read and not run, since there is no file to run it on. */
function boundIn(schema: ZodNode | undefined, excess: Excess): number {
  const def = schema?._zod?.def;
  if (!def) return Infinity;
  const [key, ...path] = excess.path;
  const wrapped = boundIn(def.innerType ?? def.in, excess);
  const inner = boundIn(def.element ?? def.valueType ?? def.shape?.[key ?? ''], { ...excess, path });
  if (key !== undefined) return Math.min(wrapped, inner);

  const own = (def.checks ?? []).map(({ _zod: { def: rule, check } }) => {
    if (excess.measure === 'files') return rule.check === 'max_length' ? rule.maximum : undefined;
    return rule.check === 'max_size' ? rule.maximum : check?.maxSize;
  });
  return Math.min(wrapped, inner, ...own.filter((bound) => bound !== undefined));
}
