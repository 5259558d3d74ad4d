import type { StandardSchemaV1 } from '@standard-schema/spec';
import { injectable } from '../container/decorators.js';
import { nameOf, type Class } from '../container/token.js';
import { PlinthError } from '../plinth-error.js';
import { assertSchema } from '../validation/decorators.js';

export interface JobContext {
  /** The same for each attempt, so it can serve as another service's idempotency key. */
  id: string;
  /** Counts each start from 1, also one that was handed back, so it may pass the class's `attempts`. */
  attempt: number;
  /** Whether a failure now is final. */
  isLastAttempt: boolean;
  /** Aborts at the time limit, at shutdown, and when the job may have gone to another worker. Stop then. */
  signal: AbortSignal;
}

export interface JobOptions<Payload = undefined> {
  /** Checks the payload when it is dispatched, and again when it is run. Without it, the job takes none. */
  payload?: StandardSchemaV1<unknown, Payload>;
  /** Default 10. */
  attempts?: number;
  /** Seconds before the second attempt. Each further wait is twice as long, up to an hour. Default 5. */
  backoff?: number;
  /** Seconds that one attempt may take. Default 300. */
  timeout?: number;
  /** Default `default`. */
  queue?: string;
}

interface Handler<Payload> {
  handle: (payload: Payload, context: JobContext) => unknown;
}

export type JobClass = Class<Handler<never>>;

/** What a job's `handle()` takes. */
export type PayloadOf<J extends JobClass> = Parameters<InstanceType<J>['handle']>[0];

export interface Definition extends Required<Omit<JobOptions, 'payload'>> {
  name: string;
  payload: StandardSchemaV1 | undefined;
  target: JobClass;
}

export const DEFAULT_QUEUE = 'default';
export const LONGEST_TIMEOUT = 7 * 24 * 60 * 60;

const DEFINITION = Symbol('job');

/**
 * Makes a class a job. The name is stored with each one that waits, so keep it when you rename the class.
 *
 * @example
 * @Job('send-digest', { payload: z.object({ userId: z.int() }) })
 * class SendDigest { async handle({ userId }: { userId: number }): Promise<void> {} }
 */
export function Job<Payload = undefined>(
  name: string,
  options: JobOptions<Payload> = {},
): (target: Class<Handler<Payload>>) => void {
  return (target) => {
    const { payload, attempts = 10, backoff = 5, timeout = 300, queue = DEFAULT_QUEUE } = options;
    const demand = (holds: boolean, wanted: string): void => {
      if (!holds) throw new PlinthError('E_INVALID_JOB', `The job ${target.name} needs ${wanted}.`);
    };
    demand(typeof name === 'string' && /^\w[\w./-]{0,99}$/.test(name), "a name such as 'send-digest'");
    demand(typeof (target.prototype as Handler<Payload>).handle === 'function', 'a method handle()');
    demand(Number.isInteger(attempts) && attempts >= 1 && attempts <= 1e6, 'attempts from 1 to a million');
    demand(backoff >= 0, 'a backoff of 0 seconds or more');
    demand(timeout > 0 && timeout <= LONGEST_TIMEOUT, 'a timeout in seconds, of at most a week');
    if (payload !== undefined) assertSchema(payload, `The payload of ${target.name}`);
    injectable()(target);
    const definition: Definition = { name, payload, attempts, backoff, timeout, queue, target };
    Object.defineProperty(target, DEFINITION, { value: definition });
  };
}

export function definitionOf(target: JobClass): Definition {
  if (typeof target === 'function' && Object.hasOwn(target, DEFINITION))
    return Reflect.get(target, DEFINITION) as Definition;
  throw new PlinthError(
    'E_INVALID_JOB',
    `${nameOf(target)} is not a job. Decorate its class with @Job('its-name').`,
  );
}
