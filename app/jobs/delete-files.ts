import { Job } from 'plinth-mvc/jobs';
import { Storage } from 'plinth-mvc/storage';
import { z } from 'zod';

const payload = z.object({ keys: z.array(z.string()) });

/** Dispatch it in the transaction that deletes their rows. The files then go only if the rows do, and for certain. */
@Job('delete-files', { payload, attempts: 13 })
export class DeleteFiles {
  constructor(private readonly storage: Storage) {}

  async handle({ keys }: z.output<typeof payload>): Promise<void> {
    for (const key of keys) await this.storage.delete(key);
  }
}
