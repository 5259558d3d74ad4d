import type { Class } from './token.js';
import { tsyringe } from './tsyringe.js';

export const inject: typeof tsyringe.inject = tsyringe.inject;
export const singleton: typeof tsyringe.singleton = tsyringe.singleton;

/** Has the compiler record the types of a class's constructor parameters, so that the container can fill them. */
export function injectable(): (target: abstract new (...args: never[]) => object) => void {
  return tsyringe.injectable() as (target: object) => void;
}

/** Marks a service of which each request gets its own. It may inject the `ServerRequest`. */
export function requestScoped(): (target: Class) => void {
  return tsyringe.scoped(tsyringe.Lifecycle.ContainerScoped) as (target: Class) => void;
}
