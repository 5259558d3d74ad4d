import type { StandardSchemaV1 } from '@standard-schema/spec';
import { declareAction } from '../controllers/declarations.js';
import type { Answer } from '../controllers/fitted.js';
import { PlinthError } from '../plinth-error.js';
import { assertSchema } from '../validation/decorators.js';
import { fitterOf } from './fit.js';

export interface ReturnsOptions {
  /** The status of the answer, unless the action sets another. Default 200, or 204 where the schema is `null`. */
  status?: number;
  /** What the action does, in a few words. */
  summary?: string;
  /** More about the action, in Markdown. */
  description?: string;
  /** The headers that the action sets, each with what it holds. */
  headers?: Readonly<Record<string, string>>;
  /** The errors that the action itself raises, by status, each with its cause. */
  errors?: Readonly<Record<number, string>>;
}

export interface DeclaredAnswer extends Answer {
  readonly schema: StandardSchemaV1 | null;
  readonly options: ReturnsOptions;
}

/**
 * Declares the data of an action's answer, or with `null` that it has none. Undeclared fields are dropped, and
 * data that does not fit is a 500.
 *
 * @example @Returns(z.object({ id: z.int(), name: z.string() }), { status: 201, summary: 'Register a user' })
 */
export function Returns(
  schema: StandardSchemaV1 | null,
  options: ReturnsOptions = {},
): (prototype: object, method: string | symbol) => void {
  return (prototype, method) => {
    const answers = (declareAction(prototype, method).answers ??= []);
    const place = `@Returns on ${prototype.constructor.name}.${String(method)}`;
    const { status = schema === null ? 204 : 200, errors = {} } = options;
    const invalid = (problem: string): Error => new PlinthError('E_INVALID_STATUS', `${place} ${problem}`);

    if (schema !== null) assertSchema(schema, place);
    if (!/^2\d\d$/.test(String(status)))
      throw invalid(`has the status ${status}. Give one from 200 to 299, and list errors under \`errors\`.`);
    if (status === 204 && schema)
      throw invalid('has the status 204, which has no body. Give null as the schema.');
    if (answers.some((other) => other.status === status))
      throw invalid(`declares the status ${status} twice. Join the schemas in a union.`);
    const stray = Object.keys(errors).find((key) => !/^[45]\d\d$/.test(key));
    if (stray) throw invalid(`lists ${stray} under \`errors\`. Give a status from 400 to 599.`);

    const fit = schema ? fitterOf(schema, place) : (): null => null;
    const answer: DeclaredAnswer = { status, schema, options, fit };
    // Decorators run from the bottom up.
    answers.unshift(answer);
  };
}
