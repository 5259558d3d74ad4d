import { AsyncLocalStorage } from 'node:async_hooks';
import { createInterface } from 'node:readline';
import { Recoverable, start } from 'node:repl';
import { PassThrough, Writable, type Readable } from 'node:stream';
import { inspect } from 'node:util';
import { printable } from '../../commands/terminal.js';
import { PlinthError } from '../../plinth-error.js';
import { print } from '../command.js';

/** A stack's frames from the piped line outwards. */
const OWN_FRAMES = /\n +at (?:async )?console:\d+:\d+(?:\n +at .*[\d)])*/;

/** How far a statement got. One that failed has neither member. */
interface Outcome {
  value?: unknown;
  isIncomplete?: boolean;
}

/** Runs each line when the one before has finished, which Node's REPL does only on a terminal. */
export async function runLines(input: Readable): Promise<void> {
  const evaluate = evaluator();
  let code = '';
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    if (line.trim() === '.exit') break;
    code += `${line}\n`;
    const { value, isIncomplete } = await evaluate(code);
    if (!isIncomplete) code = '';
    const result = await Promise.resolve(value).catch(reportUncaught);
    if (result !== undefined) print(inspect(result, { depth: 10 }));
  }
  if (code) throw new PlinthError('E_INCOMPLETE', 'The input ended in the middle of a statement.');
}

function evaluator(): (code: string) => Promise<Outcome> {
  // The REPL never calls back for code that throws: it writes the error. An earlier line's timer may throw
  // too, so the async context tells which line has ended.
  const ending = new AsyncLocalStorage<(outcome: Outcome) => void>();
  const output = new Writable({
    write(chunk: Buffer, _, done): void {
      if (chunk.length > 0) {
        report(String(chunk).replace(OWN_FRAMES, '').trimEnd());
        ending.getStore()?.({});
      }
      done();
    },
  });
  const repl = start({ input: new PassThrough(), output, prompt: '', useGlobal: true });
  return (code) =>
    new Promise((end) => {
      ending.run(end, () =>
        repl.eval(code, repl.context, 'console', (error, value) => {
          const isIncomplete = error instanceof Recoverable;
          if (error && !isIncomplete) reportUncaught(error);
          end({ value, isIncomplete });
        }),
      );
    });
}

function reportUncaught(error: unknown): void {
  report(`Uncaught ${error instanceof Error ? String(error) : inspect(error)}`);
}

function report(problem: string): void {
  console.error(printable(problem));
  process.exitCode = 1;
}
