import { STATUS_CODES } from 'node:http';
import type { Components } from './components.js';
import { errorContent, successContent } from './envelope.js';
import type { DeclaredAnswer } from './returns.js';

/** Causes of errors, by status. */
export type Causes = Readonly<Record<number, string>>;

/** What can go wrong in reading each part of a request. */
export const INPUT_ERRORS: Readonly<Record<'path' | 'query' | 'body' | 'version', Causes>> = {
  path: { 400: 'The path is malformed.', 404: 'Nothing is found at this path.' },
  query: {
    400: 'The query is malformed.',
    413: 'The query has too many fields.',
    422: 'The query is not valid.',
  },
  body: {
    400: 'The body is malformed.',
    413: 'The body is too large.',
    415: 'The type of the body cannot be read.',
    422: 'The body is not valid.',
  },
  version: { 412: 'It has changed since the version in If-Match.' },
};

const RETRY_AFTER = { 'Retry-After': { description: 'The seconds to wait.', schema: { type: 'integer' } } };

export function successResponses(
  answers: readonly DeclaredAnswer[],
  components: Components,
  place: string,
): object {
  if (answers.length === 0)
    return {
      '2XX': { description: 'The answer is not declared.', content: successContent(components.envelope, {}) },
    };

  return Object.fromEntries(
    answers.map(({ status, schema, options: { headers } }) => {
      const data = schema ? components.describe(schema, 'output', place) : { type: 'null' };
      const response = {
        description: STATUS_CODES[status] ?? 'Success',
        headers: headers && textHeaders(headers),
        content: status === 204 ? undefined : successContent(components.envelope, data),
      };
      return [status, response];
    }),
  );
}

/** One response for each status, which names all of its causes. */
export function errorResponses(sources: readonly (Causes | undefined)[], components: Components): object {
  const content = errorContent(components.envelope);
  const causes = [...sources, { 500: 'The server failed.' }].flatMap((source) =>
    Object.entries(source ?? {}),
  );
  const responses = causes.map(([status]) => {
    const texts = new Set(causes.filter(([other]) => other === status).map(([, text]) => text));
    const headers = status === '429' ? RETRY_AFTER : undefined;
    return [status, { description: [...texts].join(' '), headers, content }];
  });
  return {
    ...Object.fromEntries(responses),
    default: { description: 'Any other error.', content },
  };
}

function textHeaders(headers: Readonly<Record<string, string>>): object {
  return Object.fromEntries(
    Object.entries(headers).map(([name, description]) => [name, { description, schema: { type: 'string' } }]),
  );
}
