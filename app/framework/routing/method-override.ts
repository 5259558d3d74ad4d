import { METHODS } from 'node:http';
import type { Awaitable } from '../async.js';
import { BadRequestError } from '../http/http-error.js';
import { SAFE_METHODS } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import type { BodyRules } from '../http/incoming/exchange.js';
import { lookAtForm } from '../http/incoming/form-field.js';
import { isFormType } from '../http/message/media-type.js';
import type { ServerRequest } from '../http/server-request.js';
import { phrase } from '../wording/wording.js';

type Routing = (request: ServerRequest) => Awaitable<HttpResponse>;

export interface MethodOverrideOptions {
  /** Default `X-HTTP-Method-Override`. */
  header?: string;
  /** Default `_method`, `_METHOD` and the header's name. */
  fields?: readonly string[];
}

/** Lets a POST stand for another method, as HTML forms have no PUT or DELETE. */
export class MethodOverride {
  readonly header: string;
  readonly fields: readonly string[];

  constructor({
    header = 'X-HTTP-Method-Override',
    fields = ['_method', '_METHOD', header],
  }: MethodOverrideOptions = {}) {
    this.header = header;
    this.fields = fields;
  }

  /** Hands a POST to `route`, with the method that it stands for. `routesAt` gives each method's route at its path. */
  apply(
    request: ServerRequest,
    routesAt: () => Map<string, BodyRules>,
    route: Routing,
  ): Awaitable<HttpResponse> {
    const named = request.getHeaderLine(this.header);
    if (named || this.fields.length === 0 || !isFormType(request.getMediaType()))
      return route(withMethod(request, named));
    const routes = routesAt();
    if (routes.size === 0 || routes.get('POST')?.streamLimit !== undefined) return route(request);
    return this.#byForm(request, [...routes.keys()], route);
  }

  /** A route's guards come before the form's files wherever it is plain which route that is. */
  async #byForm(request: ServerRequest, routed: string[], route: Routing): Promise<HttpResponse> {
    const { value, readOn } = await lookAtForm(request, this.fields);
    if (!readOn) return route(withMethod(request, value));
    const changing = routed.filter((method) => !SAFE_METHODS.has(method));
    if (!value && changing.length > 1) return route(withMethod(request, await readOn()));

    const likely = withMethod(request, value || changing[0]);
    if (SAFE_METHODS.has(likely.getMethod())) return route(likely);
    // A Delete button at the end of an edit form has the last word, once the guards have let the files in.
    const { exchange } = request.state;
    exchange.detour = async (passed) => {
      exchange.detour = undefined;
      const meant = withMethod(request, await readOn()).getMethod();
      return meant === likely.getMethod() ? undefined : route(passed.withMethod(meant));
    };
    try {
      return await route(likely);
    } finally {
      exchange.detour = undefined;
    }
  }
}

function withMethod(request: ServerRequest, written: string | undefined): ServerRequest {
  const method = written?.trim().toUpperCase();
  if (!method) return request;
  if (METHODS.includes(method)) return request.withMethod(method);
  throw new BadRequestError(phrase('request.invalidMethodOverride'), { code: 'invalid_method' });
}
