/** One run of a submission, and later its answer. */
export interface Submission {
  /** Stands for the key, the caller and the values together. */
  id: string;
  /** Shared by all that one form has sent. */
  family: string;
  /** Tells this run from another of the same submission. */
  run: string;
  answer: string | null;
  /** In milliseconds since 1970. While it runs, this is a short lease. */
  expiresAt: number;
}

/** Where `Once` keeps submissions. An expired one counts as missing. */
export abstract class SubmissionStore {
  /** Adds the submission unless its id is taken, in one step. Gives the one that has the id afterwards. */
  abstract claim(submission: Submission): Promise<Submission | undefined>;
  /** Changes a submission, if its run still has the id and has no answer yet. */
  abstract update(submission: Submission): Promise<void>;
  /** Removes the answered ones of a family. */
  abstract forget(family: string): Promise<void>;
}

const MOST_BYTES = 32 * 1024 ** 2;
const OVERHEAD = 512;

/** Keeps submissions in this process. Past 32 MiB, the oldest go. */
export class MemorySubmissionStore extends SubmissionStore {
  /** In the order of their last change. */
  readonly #submissions = new Map<string, Submission>();
  #bytes = 0;

  async claim(submission: Submission): Promise<Submission> {
    const earlier = this.#submissions.get(submission.id);
    if (earlier && earlier.expiresAt > Date.now()) return earlier;
    this.#keep(submission);
    return submission;
  }

  async update(submission: Submission): Promise<void> {
    const earlier = this.#submissions.get(submission.id);
    if (earlier?.run === submission.run && earlier.answer === null) this.#keep(submission);
  }

  async forget(family: string): Promise<void> {
    for (const each of this.#submissions.values())
      if (each.family === family && each.answer !== null) this.#remove(each.id);
  }

  #keep(submission: Submission): void {
    this.#remove(submission.id);
    for (const { id, expiresAt } of this.#submissions.values()) {
      if (expiresAt > Date.now() && this.#bytes < MOST_BYTES) break;
      this.#remove(id);
    }
    this.#submissions.set(submission.id, submission);
    this.#bytes += sizeOf(submission);
  }

  #remove(id: string): void {
    const submission = this.#submissions.get(id);
    if (submission) this.#bytes -= sizeOf(submission);
    this.#submissions.delete(id);
  }
}

function sizeOf({ answer }: Submission): number {
  return OVERHEAD + (answer?.length ?? 0);
}
