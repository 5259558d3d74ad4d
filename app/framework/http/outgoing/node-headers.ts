import type { ServerResponse } from 'node:http';
import { HeaderBag } from '../message/header-bag.js';

/** The headers that are set on Node's response. */
export function headersOn(target: ServerResponse): HeaderBag {
  // Node has this method on every outgoing message, but its types have it on requests alone.
  const names = (target as ServerResponse & { getRawHeaderNames(): string[] }).getRawHeaderNames();
  return new HeaderBag(
    names.flatMap((name) => [target.getHeader(name)!].flat().flatMap((value) => [name, String(value)])),
  );
}

/** Both sets of headers. The later wins, but cookies and `Vary` add up, and the body's framing is the later's. */
export function mergeHeaders(earlier: HeaderBag, later: HeaderBag): HeaderBag {
  const cookies = earlier.get('Set-Cookie').flatMap((line) => ['Set-Cookie', line]);
  const merged = new HeaderBag([...cookies, ...later.flat]).withDefaults(
    earlier.without('Content-Length').without('Transfer-Encoding'),
  );
  if (!earlier.has('Vary') || !later.has('Vary')) return merged;
  const names = `${earlier.line('Vary')},${later.line('Vary')}`.match(/[^\s,]+/g) ?? [];
  const distinct = new Map(names.map((name) => [name.toLowerCase(), name]));
  return merged.set('Vary', distinct.has('*') ? '*' : [...distinct.values()].join(', '));
}

/** Adds to the target's headers. Given to `writeHead()` instead, each line would replace the last of its name. */
export function setHeaders(target: ServerResponse, headers: HeaderBag): void {
  const merged = mergeHeaders(headersOn(target), headers);
  for (const name of target.getHeaderNames()) if (!merged.has(name)) target.removeHeader(name);
  for (const [name, values] of Object.entries(merged.toRecord())) {
    target.setHeader(name, values.length === 1 ? values[0]! : values);
  }
}
