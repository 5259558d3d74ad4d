import { PlinthError } from '../plinth-error.js';
import { IncomingBody, type BodyOwner } from './body/incoming-body.js';
import type { MessageBody } from './body/message-body.js';
import type { Field } from './parsers/field-tree.js';
import type { MultipartForm } from './parsers/multipart.js';

interface FormOwner extends BodyOwner {
  onEnd(cleanup: () => unknown): void;
}

/** The one pass over a multipart form. It waits in front of the first file until someone asks for the whole form. */
export class FormReading {
  readonly #form: Promise<MultipartForm>;
  readonly #held: Promise<Field[]>;
  #isWanted = false;
  #goOn: (() => void) | undefined;

  constructor(body: MessageBody, contentType: string, owner: FormOwner) {
    let onHold!: (fields: Field[]) => void;
    this.#held = new Promise((resolve) => (onHold = resolve));
    const atFirstFile = (fields: Field[]): Promise<void> =>
      new Promise((resolve, reject) => {
        if (this.#isWanted) return resolve();
        this.#goOn = resolve;
        owner.onEnd(() => reject(discarded()));
        onHold(fields);
      });

    const { source } = body;
    const chunks = source instanceof IncomingBody ? source.pass(() => this.#release()) : body;
    this.#form = import('./parsers/multipart.js').then(({ readMultipart }) =>
      readMultipart(chunks, contentType, owner, atFirstFile),
    );
  }

  /** Whether files lie ahead that nobody has asked for. */
  get isHeld(): boolean {
    return !this.#isWanted && this.#goOn !== undefined;
  }

  /** The fields in front of the first file, if the form is held there. Else nothing stands in the way of `whole()`. */
  async start(): Promise<Field[] | undefined> {
    await Promise.race([this.#held, this.#form]);
    return this.isHeld ? this.#held : undefined;
  }

  whole(): Promise<MultipartForm> {
    this.#release();
    return this.#form;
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
