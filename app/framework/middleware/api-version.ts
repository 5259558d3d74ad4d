import { injectable } from '../container/decorators.js';
import { BadRequestError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { TOKEN } from '../http/message/header-bag.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { choicesPhrase } from '../http/text/phrases.js';
import { PlinthError } from '../plinth-error.js';
import { phrase } from '../wording/wording.js';
import { StackSettings } from './stack-settings.js';

/** With `apiVersions` set, refuses a request that asks for any other version. One that asks for none passes. */
@injectable()
export class ApiVersion implements Middleware {
  readonly #versions: readonly string[];
  readonly #header: string;

  /** @internal */
  constructor({ options }: StackSettings) {
    this.#versions = options.apiVersions ?? [];
    this.#header = options.apiVersionHeader ?? 'Api-Version';
    if (!TOKEN.test(this.#header)) {
      throw new PlinthError(
        'E_INVALID_OPTION',
        `apiVersionHeader is "${this.#header}". Give a header's name, such as Api-Version.`,
      );
    }
  }

  process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (this.#versions.length === 0) return next(request);
    const asked = request.getHeaderLine(this.#header);
    if (asked !== '' && !this.#versions.includes(asked)) {
      const message = phrase('request.unsupportedVersion', {
        header: this.#header,
        version: asked,
        versions: choicesPhrase(this.#versions),
      });
      throw new BadRequestError(message, { code: 'unsupported_version' });
    }
    return next(request).then((response) => response.withVary(this.#header));
  }
}
