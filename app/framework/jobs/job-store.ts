/** Milliseconds without a sign of life after which a running job counts as lost. */
export const LEASE = 20_000;
export const LOST = 'Its worker died, or could not reach the database.';

export type JobState = 'waiting' | 'running' | 'failed';

export interface NewJob {
  name: string;
  /** JSON. */
  payload: string;
  /** Seconds from now. */
  delay: number;
  attempts: number;
  uniqueKey: string | null;
}

/** One attempt at a job. `attempt` tells it from any later one, which it must not disturb. */
export interface Claim extends Pick<NewJob, 'name' | 'payload' | 'attempts'> {
  id: string;
  attempt: number;
  /** For what is logged about the attempt after its span has ended. */
  traceFields?: object;
}

export interface StoredJob extends Claim, Pick<NewJob, 'uniqueKey'> {
  state: JobState;
  /** When it is due, or when it has failed, in ISO 8601. */
  at: string;
  /** That of its last failed attempt. */
  error: string | null;
}

export interface JobCount {
  name: string;
  state: JobState;
  count: number;
}

/** What differs between the engines. A job that has finished is deleted. */
export abstract class JobStore {
  /** Joins the caller's transaction. Gives no id if a job with the same name and key is waiting or running. */
  abstract add(job: NewJob): Promise<string | undefined>;
  /** Those of the names that have a job which is due. */
  abstract due(names: readonly string[]): Promise<string[]>;
  abstract claim(name: string, most: number): Promise<Claim[]>;
  /** Extends the leases of one name's claims, and gives the ids of those that still hold. */
  abstract renew(name: string, claims: readonly Claim[]): Promise<string[]>;
  abstract finish(name: string, claims: readonly Claim[]): Promise<void>;
  /** The job waits for `delay` seconds, or has failed if this was its last attempt. */
  abstract fail(claim: Claim, error: string, delay: number): Promise<void>;
  /** The job is due again, and has one more attempt for this one. */
  abstract handBack(claim: Claim): Promise<void>;
  /** Fails the attempts whose lease has run out. Their jobs are due at once. It gives, once, those that had no attempt left. */
  abstract recover(): Promise<Pick<Claim, 'id' | 'name'>[]>;

  abstract count(): Promise<JobCount[]>;
  /** A page of the jobs in a state, in the order of `at`. */
  abstract list(state: JobState, limit: number, offset?: number): Promise<StoredJob[]>;
  /** Gives a failed job one more attempt. It throws a unique violation if its key has been taken since. */
  abstract retry(id: string): Promise<boolean>;
  /** Deletes a job that is not running. */
  abstract discard(id: string): Promise<boolean>;
  /** For tests: has the waiting jobs come due this many seconds sooner. */
  abstract advance(seconds: number): Promise<void>;
}
