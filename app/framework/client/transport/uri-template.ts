import { parseTemplate, type Template } from 'url-template';
import { Uri } from '../../http/message/uri.js';
import { toJson } from '../../http/text/to-json.js';
import { PlinthError } from '../../plinth-error.js';

type Values = Parameters<Template['expand']>[0];

const EXPRESSION = /\{([+#./;?&]?)([^{}]+)\}/g;
const DOT_SEGMENT = /(?<=^|\/)(?:\.|%2e){1,2}(?=\/|$)/gi;

/** Expands an RFC 6570 template, and refuses what the RFC would turn into another address without a word. */
export function expandTemplate(template: string, parameters: object): Uri {
  const values = plainValues(parameters);
  const problem = problemWith(template, values);
  if (problem) throw refusal(template, problem);

  const uri = new Uri(parseTemplate(template).expand(values));
  const ownPath = template.replaceAll(EXPRESSION, (_, operator: string) => `${operator}x`).split(/[?#]/)[0]!;
  if (dotSegmentsIn(uri.getPath()) > dotSegmentsIn(ownPath)) {
    throw refusal(template, 'was given "." or ".." for a segment, which would lead to another path.');
  }
  return uri;
}

function dotSegmentsIn(path: string): number {
  return path.match(DOT_SEGMENT)?.length ?? 0;
}

/** By way of JSON, a date or a bigint becomes text. The library would take either for an empty object. */
function plainValues(parameters: object): Values {
  const plain: unknown = JSON.parse(toJson(parameters), (_, value: unknown) =>
    // UTF-8 replaces the half of an emoji that cutting text can leave, and that cannot be percent-encoded.
    typeof value === 'string' ? Buffer.from(value).toString() : value,
  );
  return Object.assign(Object.create(null) as Values, plain);
}

function problemWith(template: string, values: Values): string | undefined {
  if (/[{}]/.test(template.replaceAll(EXPRESSION, ''))) return 'has a brace that encloses no variable.';
  const variables = [...template.matchAll(EXPRESSION)].flatMap(([, operator, list]) =>
    list!.split(',').map((variable) => ({
      name: variable.replace(/[:*].*/, ''),
      isRequired: operator === '' || operator === '+',
    })),
  );

  // The RFC would leave it out, and `DELETE /users/{id}` would go to `/users/`.
  const missing = variables.find(
    ({ name, isRequired }) => isRequired && membersOf(values[name]).join('') === '',
  );
  if (missing) return `needs a value for "${missing.name}" in uriParameters.`;

  for (const [name, value] of Object.entries(values)) {
    if (!variables.some((variable) => variable.name === name)) {
      return `has no place for "${name}". Add {?${name}} to send it in the query.`;
    }
    if (membersOf(value).some((member) => typeof member === 'object' && member !== null)) {
      return `cannot hold the nested values of "${name}". uriBuilders.raw sends them with bracketed names.`;
    }
  }
  return undefined;
}

function membersOf(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value) : [value];
}

/** It leaves out the template's own query, which may hold a key. */
function refusal(template: string, problem: string): PlinthError {
  const shown = template.split(/(?<!\{)\?/)[0];
  return new PlinthError('E_INVALID_URI_PARAMETER', `The template "${shown}" ${problem}`);
}
