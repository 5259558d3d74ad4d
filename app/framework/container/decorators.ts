// tsyringe refuses to load before this does.
import 'reflect-metadata';
import { injectable as recordParameters, Lifecycle, scoped } from 'tsyringe';
import type { Class } from './provider.js';

export { inject, singleton } from 'tsyringe';

/** Has the compiler record the types of a class's constructor parameters, so that the container can fill them. */
export function injectable(): (target: abstract new (...args: never[]) => object) => void {
  return recordParameters() as (target: object) => void;
}

/** Marks a service of which each request gets its own. It may inject the `ServerRequest`. */
export function requestScoped(): (target: Class) => void {
  return scoped(Lifecycle.ContainerScoped) as (target: Class) => void;
}
