import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { storeUpload, type UploadedFile } from 'plinth-mvc';
import { COVER_RULES } from '../schemas/article.js';

/** The articles' cover images, in a folder that all instances of the app must share. */
export class Covers {
  constructor(private readonly directory: string) {}

  /** Gives the name that the image is kept under. */
  async store(file: UploadedFile): Promise<string> {
    return (await storeUpload(file, { directory: this.directory, ...COVER_RULES })).name;
  }

  pathOf(name: string): string {
    return join(this.directory, name);
  }

  async remove(name: string | null | undefined): Promise<void> {
    if (name) await rm(this.pathOf(name), { force: true });
  }
}
