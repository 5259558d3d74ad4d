import { PlinthError } from '../../plinth-error.js';
import { MessageBody, type BodyInit } from '../body/message-body.js';
import { HeaderBag, type HeaderRecord, type HeaderValue } from './header-bag.js';
import { mediaTypeOf } from './media-type.js';

export interface MessageInit {
  headers?: HeaderRecord;
  body?: BodyInit;
  /** Default `1.1`. */
  protocolVersion?: string;
}

export interface MessageState {
  readonly protocol: string;
  readonly headers: HeaderBag;
  readonly body: MessageBody | undefined;
}

/** What requests and responses share. They are immutable: each `with...` method returns a changed copy. */
export abstract class Message {
  /** @internal Everything about the message, in one record that a copy swaps for another. */
  state: MessageState;

  /** @internal */
  constructor(state: MessageState) {
    this.state = state;
  }

  getProtocolVersion(): string {
    return this.state.protocol;
  }

  withProtocolVersion(version: string): this {
    return this.copy({ ...this.state, protocol: checkedProtocol(version) });
  }

  /** Every header's values, under the name as it was first spelled. */
  getHeaders(): Record<string, string[]> {
    return this.state.headers.toRecord();
  }

  hasHeader(name: string): boolean {
    return this.state.headers.has(name);
  }

  getHeader(name: string): string[] {
    return this.state.headers.get(name);
  }

  /** The header's values joined by commas, or `''`. */
  getHeaderLine(name: string): string {
    return this.state.headers.line(name);
  }

  /** The lower-case Content-Type without its parameters, or `''`. */
  getMediaType(): string {
    return mediaTypeOf(this.getHeaderLine('Content-Type'));
  }

  withHeader(name: string, value: HeaderValue): this {
    return this.copy({ ...this.state, headers: this.state.headers.set(name, value) });
  }

  withAddedHeader(name: string, value: HeaderValue): this {
    return this.copy({ ...this.state, headers: this.state.headers.add(name, value) });
  }

  withoutHeader(name: string): this {
    return this.copy({ ...this.state, headers: this.state.headers.without(name) });
  }

  getBody(): MessageBody {
    return this.state.body!;
  }

  withBody(body: BodyInit): this {
    return this.copy({ ...this.state, body: MessageBody.from(body) });
  }

  /** @internal */
  copy<State extends MessageState>(state: State): this {
    const copy = Object.create(Object.getPrototypeOf(this) as object) as this;
    copy.state = state;
    return copy;
  }
}

/** Tells the constructors' internal argument from an object that a caller has put in its place. */
export function isState<State extends MessageState>(value: State | string | number): value is State {
  return (value as Partial<State> | null)?.headers instanceof HeaderBag;
}

export function checkedProtocol(version = '1.1'): string {
  if (/^\d(?:\.\d)?$/.test(version)) return String(version);
  throw new PlinthError(
    'E_INVALID_PROTOCOL',
    `${JSON.stringify(version)} is not an HTTP version such as "1.1".`,
  );
}
