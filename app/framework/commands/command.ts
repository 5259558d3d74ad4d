import { injectable } from '../container/decorators.js';
import { nameOf, type Class } from '../container/token.js';
import { PlinthError } from '../plinth-error.js';
import type { Input, Usage } from './usage.js';

export interface CommandOptions extends Usage {
  /** One line for the list that `plinth run` prints. */
  summary: string;
}

export interface CommandInput extends Input {
  /** Writes a line to standard output. Control characters other than line ends and tabs are replaced. */
  print: (text: string) => void;
}

export interface Runnable {
  run: (input: CommandInput) => unknown;
}

export type CommandClass = Class<Runnable>;

export interface Definition extends CommandOptions {
  name: string;
  target: CommandClass;
}

const DEFINITION = Symbol('command');
const NAME = /^\w[\w:.-]*$/;
const ARGS = /^(?:<[^\s<>]+>(?: |$))*(?:\[[^\s[\]]+\](?: |$))*$/;

/**
 * Makes a class a command for `plinth run`, once `config/commands.ts` lists it. It fails by throwing, and a
 * `PlinthError` shows as its message alone.
 *
 * @example
 * @Command('greet', { summary: 'Say hello', args: '<name>' })
 * class Greet { run({ args: [name], print }: CommandInput): void { print(`Hello, ${name}.`); } }
 */
export function Command(name: string, options: CommandOptions): (target: CommandClass) => void {
  return (target) => {
    const definition: Definition = { ...options, name, target };
    const { summary, args = '', flags = {} } = definition;
    const demand = (holds: boolean, wanted: string): void => {
      if (!holds) throw new PlinthError('E_INVALID_COMMAND', `The command ${target.name} needs ${wanted}.`);
    };
    demand(typeof name === 'string' && NAME.test(name), "a name such as 'make-admin'");
    demand(typeof summary === 'string' && summary !== '', 'a summary');
    demand(typeof (target.prototype as Runnable).run === 'function', 'a method run()');
    demand(ARGS.test(args), "args such as '<required> [optional] [many...]', in that order");
    demand(
      Object.keys(flags).every((flag) => NAME.test(flag) && flag !== 'help' && flag !== 'h'),
      "flags with names such as 'dry-run', other than 'help' and 'h'",
    );
    injectable()(target);
    Object.defineProperty(target, DEFINITION, { value: definition });
  };
}

export function definitionOf(target: CommandClass): Definition {
  if (typeof target === 'function' && Object.hasOwn(target, DEFINITION))
    return Reflect.get(target, DEFINITION) as Definition;
  throw new PlinthError(
    'E_INVALID_COMMAND',
    `${nameOf(target)} is not a command. Decorate its class with @Command('its-name', { summary }).`,
  );
}

/** The commands that `config/commands.ts` lists, by name. */
export function definitionsOf(commands: readonly CommandClass[]): Map<string, Definition> {
  if (!Array.isArray(commands))
    throw new PlinthError(
      'E_INVALID_COMMAND',
      'config/commands.ts must export commands as a list of classes.',
    );
  const byName = new Map<string, Definition>();
  for (const definition of commands.map(definitionOf)) {
    const { name, target } = definition;
    const first = byName.get(name)?.target ?? target;
    if (first !== target)
      throw new PlinthError(
        'E_INVALID_COMMAND',
        `${first.name} and ${target.name} are both named '${name}'. Change the name in one's @Command().`,
      );
    byName.set(name, definition);
  }
  return byName;
}
