import { parseTemplate, type Template } from 'url-template';
import { toJson } from '../../http/to-json.js';
import { encodeFields } from '../../http/parsers/encode-fields.js';
import { Uri } from '../../http/uri.js';
import { PlinthError } from '../../plinth-error.js';

export type UriParameters = Readonly<Record<string, unknown>>;
export type UriBuilder = (uri: string, parameters: UriParameters) => Uri;

const REQUIRED_VARIABLE = /\{\+?(\w[\w.]*)(?::\d+|\*)?\}/g;
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:[/?#]|$)/i;

/** The ways to make an address from a call's `uri` and `uriParameters`. */
export const uriBuilders: Readonly<Record<'raw' | 'template', UriBuilder>> = Object.freeze({
  /** The address as it is, with the parameters added to its query. */
  raw(address: string, parameters: UriParameters): Uri {
    const uri = new Uri(address);
    return uri.withQuery([uri.getQuery(), encodeFields(parameters)].filter(Boolean).join('&'));
  },

  /** An RFC 6570 template, such as `/users/{id}/posts{?page,tags*}`. */
  template(template: string, parameters: UriParameters): Uri {
    // By way of JSON, a date or a bigint becomes text. The library would take either for an empty object.
    const plain = JSON.parse(toJson(parameters)) as Parameters<Template['expand']>[0];
    const values = Object.assign(Object.create(null) as typeof plain, plain);
    const refuse = (problem: string): never => {
      throw new PlinthError(
        'E_INVALID_URI_PARAMETER',
        `The template "${template.split(/(?<!\{)\?/)[0]}" ${problem}`,
      );
    };

    // The RFC would leave it out, and `DELETE /users/{id}` would go to `/users/`.
    for (const [, name] of template.matchAll(REQUIRED_VARIABLE)) {
      if ((values[name!] ?? '') === '') refuse(`needs a value for "${name}" in uriParameters.`);
    }
    const named = new Set(template.match(/\{[^{}]+\}/g)?.flatMap((part) => part.match(/\w[\w.%]*/g) ?? []));
    const stray = Object.keys(values).find((name) => !named.has(name));
    if (stray !== undefined) refuse(`has no place for "${stray}". Add {?${stray}} to send it in the query.`);

    const uri = new Uri(parseTemplate(template).expand(values));
    if (DOT_SEGMENT.test(uri.getPath()) && !DOT_SEGMENT.test(template)) {
      refuse('was given "." or ".." for a segment, which would lead to another path.');
    }
    return uri;
  },
});
