import { isUtf8 } from 'node:buffer';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, PlinthError } from '../../plinth-error.js';
import { print, table, type Flag, type Input } from '../command.js';

type Content = string | Buffer;

/** Gives the changed text, or nothing where the file is not as it expects. */
export type Edit = (text: string) => string | undefined;

export const WRITE_FLAGS: Record<string, Flag> = {
  force: { help: 'Overwrite files that exist' },
  'dry-run': { help: 'List what would change, and write nothing' },
};

/** What a generator does to a folder. Nothing is written before `commit()`, which writes all or nothing. */
export class Changes {
  readonly #root: string;
  readonly #files = new Map<string, Content>();
  readonly #created = new Set<string>();
  readonly #notes = new Set<string>();

  constructor(root = '.') {
    this.#root = root;
  }

  /** A file's text as it will be. */
  read(path: string): string | undefined {
    return String(this.#files.get(path) ?? this.#onDisk(path) ?? '').replaceAll('\r\n', '\n') || undefined;
  }

  create(path: string, content: Content): void {
    this.#files.set(path, content);
    this.#created.add(path);
  }

  /** For a file that many share: the app's own stays, even with `--force`. */
  ensure(path: string, content: () => string): void {
    if (this.read(path) === undefined) this.create(path, content());
  }

  /** `byHand` tells the user what to do if the edit finds no safe place. */
  edit(path: string, change: Edit, byHand: string): void {
    const before = this.read(path);
    const after = before === undefined ? undefined : change(before);
    if (after === undefined) this.note(`Could not edit ${path}. ${byHand}`);
    else if (after !== before) this.#files.set(path, after);
  }

  /** For a file that is there, and may be in any encoding. Gives whether it changed. */
  editBytes(path: string, change: (bytes: Buffer) => Buffer): boolean {
    const before = Buffer.from(this.#files.get(path) ?? this.#onDisk(path)!);
    const after = change(before);
    if (after.equals(before)) return false;
    this.#files.set(path, isUtf8(after) && !after.includes(0) ? after.toString() : after);
    return true;
  }

  /** For what an app has from the example. One that lacks it, or has rewritten it, needs no note. */
  replaceIfFound(path: string, from: RegExp, to: string): void {
    if (from.test(this.read(path) ?? '')) this.edit(path, (text) => text.replace(from, to), '');
  }

  note(text: string): void {
    this.#notes.add(text);
  }

  async format(formatter: (path: string, text: string, before?: string) => Promise<string>): Promise<void> {
    for (const [path, content] of this.#files) {
      if (typeof content !== 'string') continue;
      const before = this.#created.has(path) ? undefined : this.#onDisk(path)?.toString();
      const text = await formatter(path, content, before);
      this.#files.set(path, before?.includes('\r\n') ? text.replaceAll(/\r?\n/g, '\r\n') : text);
    }
  }

  /** Throws if a file is in the way. */
  assertFree({ flags }: Input, advice = 'Choose another name'): void {
    const [taken, ...more] = [...this.#created].filter((path) => existsSync(join(this.#root, path)));
    if (taken === undefined || flags.force) return;
    const subject = more.length > 0 ? `${taken} and ${more.length} more exist` : `${taken} exists`;
    throw new PlinthError('E_EXISTS', `${subject}. ${advice}, or overwrite with --force.`);
  }

  commit(input: Input, { quiet = false } = {}): void {
    this.assertFree(input);
    const isDry = input.flags['dry-run'];
    const rows = [...this.#files.keys()].map((path) => [`  ${this.#verbFor(path)}`, path]);
    if (!isDry) this.#write();
    const listing = quiet && !isDry ? '' : table(rows);
    print([listing, ...this.#notes, isDry && 'Nothing was written.'].filter(Boolean).join('\n\n'));
  }

  #verbFor(path: string): string {
    if (!this.#created.has(path)) return 'edit';
    return existsSync(join(this.#root, path)) ? 'overwrite' : 'create';
  }

  #write(): void {
    const undo: (() => void)[] = [];
    try {
      for (const [path, content] of this.#files) {
        const [file, before] = [join(this.#root, path), this.#onDisk(path)];
        const newFolder = mkdirSync(dirname(file), { recursive: true });
        undo.unshift(() => {
          if (!before) rmSync(newFolder ?? file, { recursive: true, force: true });
          else if (!before.equals(readFileSync(file))) writeFileSync(file, before);
        });
        writeFileSync(file, content, { mode: path === '.env' ? 0o600 : 0o666 });
      }
    } catch (cause) {
      for (const step of undo) step();
      throw new PlinthError('E_WRITE', `Nothing was changed: ${messageOf(cause)}.`, { cause });
    }
  }

  #onDisk(path: string): Buffer | undefined {
    const file = join(this.#root, path);
    return existsSync(file) ? readFileSync(file) : undefined;
  }
}
