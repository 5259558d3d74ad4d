import { PlinthError } from '../plinth-error.js';
import { MessageBody } from './body/message-body.js';
import { assertOptions, wrongArgument } from './message/arguments.js';
import { HeaderBag, TOKEN } from './message/header-bag.js';
import { checkedProtocol, isState, Message, type MessageInit, type MessageState } from './message/message.js';
import { Uri } from './message/uri.js';

/** The methods that ask for no change. */
export const SAFE_METHODS: ReadonlySet<string> = new Set(['GET', 'HEAD', 'OPTIONS']);

export interface RequestState extends MessageState {
  readonly method: string;
  readonly uri: Uri | undefined;
  readonly target: string | undefined;
}

/**
 * A request to send, with PSR-7's methods.
 *
 * @example new HttpRequest('POST', 'https://example.com/hooks', { body: 'ping' })
 */
export class HttpRequest extends Message {
  /** @internal */
  declare state: RequestState;

  constructor(method: string, uri: string | URL | Uri, init?: MessageInit);
  /** @internal */
  constructor(state: RequestState);
  constructor(method: string | RequestState, uri: string | URL | Uri = '', init?: MessageInit) {
    super(isState(method) ? method : requestState(method, uri, init));
  }

  /** The target that was set, else the URI's path and query. */
  getRequestTarget(): string {
    return this.state.target ?? withOneSlash(this.getUri().toOriginForm());
  }

  withRequestTarget(target: string): this {
    if (typeof target !== 'string' || !/^[\x21-\x7e]+$/.test(target)) {
      throw new PlinthError(
        'E_INVALID_TARGET',
        `${JSON.stringify(target)} is no request target. Percent-encode it.`,
      );
    }
    return this.copy({ ...this.state, target });
  }

  /** The method, in the letter case in which it was given. */
  getMethod(): string {
    return this.state.method;
  }

  withMethod(method: string): this {
    return this.copy({ ...this.state, method: checkedMethod(method) });
  }

  getUri(): Uri {
    return this.state.uri!;
  }

  /** The `Host` header follows the new URI, unless `preserveHost` is true and there is one already. */
  withUri(uri: string | URL | Uri, preserveHost = false): this {
    const { headers } = this.state;
    const next = uri instanceof Uri ? uri : new Uri(uri);
    const keep = preserveHost && headers.line('Host') !== '';
    return this.copy({ ...this.state, uri: next, headers: keep ? headers : withHostOf(next, headers) });
  }
}

export function requestState(method: string, address: string | URL | Uri, init?: MessageInit): RequestState {
  assertOptions(init, '{ headers, body }');
  const uri = address instanceof Uri ? address : new Uri(address);
  const headers = HeaderBag.from(init?.headers);
  return {
    protocol: checkedProtocol(init?.protocolVersion),
    headers: headers.has('Host') ? headers : withHostOf(uri, headers),
    body: MessageBody.from(init?.body),
    method: checkedMethod(method),
    uri,
    target: undefined,
  };
}

/** A target that is safe to link to. Browsers take what follows `//` or `/\` for a host. */
export function withOneSlash(target: string): string {
  return target.replace(/^\/+/, '/').replace(/^\/\\/, '/%5C');
}

function withHostOf(uri: Uri, headers: HeaderBag): HeaderBag {
  if (uri.getHost() === '') return headers;
  return new HeaderBag(['Host', uri.withUserInfo('').getAuthority(), ...headers.without('Host').flat]);
}

function checkedMethod(method: string): string {
  if (typeof method !== 'string')
    throw wrongArgument('E_INVALID_METHOD', "Give the method first, as text such as 'GET'", method);
  if (TOKEN.test(method)) return method;
  throw new PlinthError('E_INVALID_METHOD', `${JSON.stringify(method)} is not a valid HTTP method.`);
}
