import { HeaderBag } from '../http/message/header-bag.js';
import type { ServerRequest } from '../http/server-request.js';

/** Decides whether a router takes a request. It picks a presentation, and must never grant access. */
export type Identity = (request: ServerRequest) => boolean;

/** Holds where a header has this value, in any letter case, or matches this expression. */
export function headerIs(name: string, value: string | RegExp): Identity {
  if (typeof value !== 'string') return (request) => request.getHeaderLine(name).search(value) >= 0;
  const wanted = value.toLowerCase();
  return (request) => request.getHeaderLine(name).toLowerCase() === wanted;
}

/** Headers that note which of them are read, so that the response can say what it varies by. */
export class WatchedHeaders extends HeaderBag {
  readonly read = new Set<string>();

  override has(name: string): boolean {
    this.read.add(name);
    return super.has(name);
  }

  override get(name: string): string[] {
    this.read.add(name);
    return super.get(name);
  }

  override line(name: string): string {
    this.read.add(name);
    return super.line(name);
  }

  override toRecord(): Record<string, string[]> {
    this.read.add('*');
    return super.toRecord();
  }
}
