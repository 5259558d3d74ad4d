import { HttpResponse } from '../http-response.js';
import { ServerRequest } from '../server-request.js';
import { wrongArgument } from './arguments.js';
import type { MessageState } from './message.js';

/**
 * Extend it to add methods to a request. The wrapper keeps its class and its fields through every `with...`
 * call, and goes wherever a plain request does.
 *
 * @example
 * class LocalRequest extends RequestWrapper {
 *   locale() { return this.getHeaderLine('Accept-Language').slice(0, 2) || 'en'; }
 * }
 */
export class RequestWrapper extends ServerRequest {
  readonly #inner: ServerRequest;

  constructor(request: ServerRequest) {
    super(stateOf(request, ServerRequest));
    this.#inner = request;
  }

  /** The wrapped request, with every change made through the wrapper. */
  unwrap(): ServerRequest {
    return this.#inner;
  }

  /** Wraps a changed request. Override it if the class has `#private` members, which cannot be copied. */
  protected rewrap(request: ServerRequest): this {
    return sameKind(this, RequestWrapper, request);
  }

  /** @internal */
  override copy(state: MessageState): this {
    return this.rewrap(this.#inner.copy(state));
  }
}

/** Extend it to add methods to a response, as `RequestWrapper` does for a request. */
export class ResponseWrapper extends HttpResponse {
  readonly #inner: HttpResponse;

  constructor(response: HttpResponse) {
    super(stateOf(response, HttpResponse));
    this.#inner = response;
  }

  /** The wrapped response, with every change made through the wrapper. */
  unwrap(): HttpResponse {
    return this.#inner;
  }

  /** Wraps a changed response. Override it if the class has `#private` members, which cannot be copied. */
  protected rewrap(response: HttpResponse): this {
    return sameKind(this, ResponseWrapper, response);
  }

  /** @internal */
  override copy(state: MessageState): this {
    return this.rewrap(this.#inner.copy(state));
  }
}

function stateOf<Inner extends { state: MessageState }>(
  inner: Inner,
  kind: new (...args: never[]) => Inner,
): Inner['state'] {
  if (inner instanceof kind) return inner.state;
  throw wrongArgument('E_INVALID_MESSAGE', `Give the wrapper the ${kind.name} to wrap`, inner);
}

/** Builds the wrapper's class without its own constructor, whose arguments are unknown, and copies its fields. */
function sameKind<Wrapper extends object, Inner extends { state: MessageState }>(
  wrapper: Wrapper,
  base: new (inner: Inner) => object,
  inner: Inner,
): Wrapper {
  return Object.assign(Reflect.construct(base, [inner], wrapper.constructor) as object, wrapper, {
    state: inner.state,
  });
}
