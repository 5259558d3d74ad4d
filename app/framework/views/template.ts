import { Script } from 'node:vm';
import type { Eta } from 'eta';
import { HttpError } from '../http/http-error.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import { withFixedRuns } from './fixed-runs.js';
import { linesIn, locateNodes, newEta, type LocatedNode } from './located-nodes.js';
import { hardened, isMeantToPrint } from './tags.js';

type Run = (data: object, frame: object) => void;

/**
 * A compiled `.eta` file. Eta parses it and writes its statements; the function around them is Plinth's, because
 * Eta's own loses sections between layouts and knows no template lines.
 */
export class Template {
  readonly #run: Run;
  /** For each line of generated code, the line of the template that it came from. */
  readonly #lines: number[] = [1];
  /** The text of its fixed runs, by language. */
  readonly runs = new Map<string, string[]>();

  constructor(
    readonly name: string,
    readonly file: string,
    source: string,
    helperNames: readonly string[],
    isTranslated = false,
  ) {
    const statements = this.#translate(source, helperNames, isTranslated);
    const words = new Set(statements.match(/[\w$]+/g));
    const helpers = helperNames.filter((helper) => words.has(helper));
    const declarations = helpers.map((helper) => `const ${helper} = __eta.helper('${helper}');`).join('');
    try {
      const code = `(function (it, __eta) { 'use strict'; ${declarations} {\n${statements}}})`;
      this.#run = new Script(code, { filename: `${file}.js` }).runInThisContext() as Run;
    } catch (cause) {
      throw this.#invalid(this.#lineIn(cause), messageOf(cause));
    }
  }

  run(data: object, frame: object): void {
    try {
      this.#run(data, frame);
    } catch (cause) {
      if (cause instanceof HttpError || (cause instanceof PlinthError && cause.code === 'E_VIEW_FAILED'))
        throw cause;
      throw new PlinthError('E_VIEW_FAILED', `${this.file}:${this.#lineIn(cause)}: ${messageOf(cause)}`, {
        cause,
      });
    }
  }

  #translate(source: string, helperNames: readonly string[], isTranslated: boolean): string {
    const eta = newEta();
    let statements = '';
    const nodes = this.#parse(source, eta);
    const steps = hardened(nodes.map(({ node }) => node));
    const replacements = isTranslated ? withFixedRuns(steps) : steps;
    for (const [at, { node, line, mark }] of nodes.entries()) {
      if (
        typeof node !== 'string' &&
        node.t === 'e' &&
        mark === '-' &&
        isMeantToPrint(node.val, helperNames)
      ) {
        throw this.#invalid(line, '<%- prints nothing in Eta. Write <%= for text or <%~ for HTML');
      }
      const code = eta.compileBody(replacements[at]!);
      for (let offset = 0; offset < linesIn(code); offset++) this.#lines.push(line + offset);
      statements += code;
    }
    return statements;
  }

  #parse(source: string, eta: Eta): LocatedNode[] {
    try {
      return locateNodes(source, eta);
    } catch (cause) {
      const [, problem = messageOf(cause), line = 1] = /^(.*) at line (\d+)/.exec(messageOf(cause)) ?? [];
      throw this.#invalid(Number(line), problem);
    }
  }

  #lineIn(error: unknown): number {
    const stack = error instanceof Error ? (error.stack ?? '') : '';
    const generated = Number.parseInt(stack.split(`${this.file}.js:`)[1] ?? '1');
    return this.#lines[generated - 1] ?? this.#lines.at(-1)!;
  }

  #invalid(line: number, problem: string): PlinthError {
    return new PlinthError(
      'E_INVALID_VIEW',
      `${this.file}:${line} does not compile: ${problem}.\nFix the tag there, or one left open above it.`,
    );
  }
}
