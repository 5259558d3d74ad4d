export type Class<T = object> = new (...args: never[]) => T;

/** What a service is asked for by: a class, also an abstract one, or a string or symbol. */
export type Token<T = unknown> = (abstract new (...args: never[]) => T) | string | symbol;

/** A static member that names the function without whose providers a class cannot be built. */
export const PROVIDED_BY = Symbol('providedBy');

export function nameOf(token: Token): string {
  if (typeof token !== 'function') return typeof token === 'string' ? `'${token}'` : String(token);
  // An anonymous subclass goes by its parent's name.
  const parent = Object.getPrototypeOf(token) as Token;
  return token.name || (parent === Function.prototype ? 'an anonymous class' : nameOf(parent));
}

export function isClass(value: unknown): value is Class {
  return (
    typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false
  );
}
