import { METHODS } from 'node:http';
import type { Awaitable } from '../async.js';
import { peekFormField } from '../http/form-field.js';
import { BadRequestError } from '../http/http-error.js';
import { isFormType } from '../http/media-type.js';
import type { ServerRequest } from '../http/server-request.js';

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

  /** `mayReadForm` is asked only where the answer would be in the body. */
  apply(request: ServerRequest, mayReadForm: () => boolean): Awaitable<ServerRequest> {
    const named = request.getHeaderLine(this.header);
    if (named || this.fields.length === 0 || !isFormType(request.getMediaType()) || !mayReadForm()) {
      return withMethod(request, named);
    }
    return peekFormField(request, this.fields).then((method) => withMethod(request, method));
  }
}

function withMethod(request: ServerRequest, written: string | undefined): ServerRequest {
  const method = written?.trim().toUpperCase();
  if (!method) return request;
  if (METHODS.includes(method)) return request.withMethod(method);
  throw new BadRequestError('The method override names no HTTP method.', { code: 'invalid_method' });
}
