import type { Class } from '../container/token.js';
import { declarationOf } from '../controllers/declarations.js';
import type { InputSource } from '../validation/decorators.js';
import { versionSource } from '../validation/version.js';
import type { Components } from './components.js';
import type { Guard } from './guards.js';
import { IF_MATCH, queryParameters, requestBody } from './inputs.js';
import type { JsonSchema } from './json-schema.js';
import { errorResponses, INPUT_ERRORS, successResponses } from './responses.js';
import type { DeclaredAnswer } from './returns.js';

/** One method on one path. A closure has no controller. */
export interface OperationSource {
  readonly controller: Class | undefined;
  readonly action: string;
  readonly pathParameters: readonly object[];
  readonly guards: readonly Guard[];
}

export interface Operation {
  description: string | undefined;
  [field: string]: unknown;
}

export function operationOf(source: OperationSource, components: Components): Operation {
  const { controller, action, pathParameters, guards } = source;
  const place = `${controller?.name}.${action}`;
  const declaration = controller && declarationOf(controller).actions.get(action);
  const answers = (declaration?.answers ?? []) as DeclaredAnswer[];
  const inputs = [...(declaration?.sources.values() ?? [])].toReversed() as InputSource[];
  const schemasOf = (wanted: InputSource['part']): JsonSchema[] =>
    inputs
      .filter(({ part }) => part === wanted)
      .map(({ schema }) => components.describe(schema, 'input', place));

  // The answers come first, so that where a schema differs by direction, the output keeps the plain name.
  const successes = successResponses(answers, components, place);
  const [queries, bodies] = [schemasOf('query'), schemasOf('body')];
  const takesVersion = inputs.some((input) => input === versionSource);
  const parameters = [
    ...pathParameters,
    ...queries.flatMap((query) => queryParameters(query, components)),
    ...(takesVersion ? [IF_MATCH] : []),
    ...guards.flatMap((guard) => guard.parameters ?? []),
  ];
  const errors = errorResponses(
    [
      ...answers.map(({ options }) => options.errors),
      pathParameters.length > 0 ? INPUT_ERRORS.path : undefined,
      queries.length > 0 ? INPUT_ERRORS.query : undefined,
      bodies.length > 0 ? INPUT_ERRORS.body : undefined,
      takesVersion ? INPUT_ERRORS.version : undefined,
      ...guards.toReversed().map((guard) => guard.errors),
    ],
    components,
  );

  return {
    tags: controller && [controller.name.replace(/^Api(?=[A-Z])/, '').replace(/(?<=.)Controller$/, '')],
    summary: answers.find(({ options }) => options.summary)?.options.summary,
    description: answers.find(({ options }) => options.description)?.options.description,
    security: securityOf(guards),
    parameters: parameters.length > 0 ? distinct(parameters) : undefined,
    requestBody: bodies[0] && requestBody(bodies.length > 1 ? { allOf: bodies } : bodies[0], components),
    responses: { ...successes, ...errors },
  };
}

/** Two `@Query` schemas may read the same field, and OpenAPI allows it once. */
function distinct(parameters: readonly { name?: string; in?: string }[]): object[] {
  return [...new Map(parameters.map((each) => [`${each.in} ${each.name}`, each])).values()];
}

/** The ways to be let in: with all the credentials that are asked for, or without the optional ones. */
function securityOf(guards: readonly Guard[]): object[] {
  const schemesOf = (some: readonly Guard[]): object =>
    Object.fromEntries(some.flatMap(({ security = {} }) => Object.keys(security)).map((name) => [name, []]));
  const [all, required] = [schemesOf(guards), schemesOf(guards.filter(({ optional }) => !optional))];
  if (Object.keys(all).length > Object.keys(required).length) return [all, required];
  return Object.keys(all).length > 0 ? [all] : [];
}
