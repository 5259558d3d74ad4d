import { PlinthError } from '../../plinth-error.js';
import { IncomingBody, type BodyOwner } from '../body/incoming-body.js';
import type { MessageBody } from '../body/message-body.js';
import { HttpError } from '../http-error.js';
import type { Field } from '../parsers/field-tree.js';
import type { FileHandling, MultipartForm } from '../parsers/multipart.js';
import { excessIn, formTooLargeForPage, MOST_SKIPPED, type RefuseFiles } from './excess-files.js';
import type { UploadedFile } from './uploaded-file.js';

interface FormOwner extends BodyOwner {
  /** Set for a page's form, which is read to its end also when its files are over the limits. */
  readonly refuseFiles: RefuseFiles | undefined;
  onEnd(cleanup: () => unknown): void;
}

/** The one pass over a multipart form. It waits in front of the first file until someone asks for more. */
export class FormReading {
  /** Whether `whole()` has given the form to anyone. */
  isHandedOut = false;
  readonly #form: Promise<MultipartForm>;
  readonly #held: Promise<Field[]>;
  readonly #handling: FileHandling;
  #isWanted = false;
  #goOn: (() => void) | undefined;

  constructor(
    body: MessageBody,
    contentType: string,
    private readonly owner: FormOwner,
  ) {
    let onHold!: (fields: Field[]) => void;
    this.#held = new Promise((resolve) => (onHold = resolve));
    const atFirstFile = (fields: Field[]): Promise<void> =>
      new Promise((resolve, reject) => {
        if (this.#isWanted) return resolve();
        this.#goOn = resolve;
        owner.onEnd(() => reject(discarded()));
        onHold(fields);
      });
    const skipsExcess = owner.refuseFiles !== undefined;
    const handling = (this.#handling = { atFirstFile, skipsExcess, isSkipping: false });

    const { source } = body;
    const chunks =
      source instanceof IncomingBody
        ? source.pass({
            onWanted: () => this.#release(),
            isCopied: () => !handling.isSkipping,
            spare: skipsExcess ? MOST_SKIPPED : 0,
          })
        : body;
    this.#form = import('../parsers/multipart.js').then(({ readMultipart }) =>
      readMultipart(chunks, contentType, owner, handling),
    );
  }

  /** Whether files lie ahead that nobody has asked for. */
  get isHeld(): boolean {
    return !this.#isWanted && this.#goOn !== undefined;
  }

  /** The fields in front of the first file, if the form is held there. Else nothing stands in the way of `fields()`. */
  async start(): Promise<Field[] | undefined> {
    await Promise.race([this.#held, this.#form]);
    return this.isHeld ? this.#held : undefined;
  }

  /** Takes in the form and gives its text. Files that are too large are left for `whole()` to report. */
  async fields(): Promise<Field[]> {
    this.#release();
    const form = await this.#form;
    if (!('failure' in form)) return form.fields;
    const isTooLarge = form.failure instanceof HttpError && form.failure.status === 413;
    throw isTooLarge && this.#handling.skipsExcess ? formTooLargeForPage(form.failure) : form.failure;
  }

  /** As much of the text as can be read. Files that nobody has asked for by now are skipped, for good. */
  async typed(): Promise<Field[]> {
    if (!this.#isWanted) this.#handling.isSkipping = true;
    this.#release();
    return (await this.#form).fields;
  }

  async whole(): Promise<MultipartForm> {
    await this.fields();
    const form = await this.#form;
    const { allowance, refuseFiles } = this.owner;
    if (refuseFiles) {
      // The route's limits may have become known since the form was read.
      const excess = excessIn(form.sizes, allowance.limits) ?? excessIn(form.sizes, form.exceeded);
      if (excess) throw refuseFiles(excess);
    }
    this.isHandedOut = true;
    return form;
  }

  async files(): Promise<Field<UploadedFile>[]> {
    const { files, sizes } = await this.whole();
    if (files.length < sizes.length) throw discarded();
    return files;
  }

  #release(): void {
    this.#isWanted = true;
    this.#goOn?.();
  }
}

function discarded(): PlinthError {
  return new PlinthError(
    'E_BODY_CONSUMED',
    'The form has been discarded. Read it before the response is sent.',
  );
}
