import { readFromPlinth } from './plinth-package.js';

export const DATABASE_VARIABLES = ['DATA_DIR', 'DATABASE_URL'];

const IN_SCHEMA = /^ {2}([A-Z_]+): .*\n(?: {2}[ })\]].*\n)*/gm;

/** The example's `config/env.ts`, with only these variables. */
export function envSchemaWith(names: readonly string[]): string {
  return readFromPlinth('config/env.ts').replaceAll(IN_SCHEMA, (entry, name: string) =>
    names.includes(name) ? entry : '',
  );
}

/** The lines of the example's schema for these variables. */
export function envSchemaLines(names: readonly string[]): string {
  return envSchemaWith(names).match(IN_SCHEMA)!.join('');
}

/** The paragraphs of the example's `.env.example` that set these variables. */
export function envExampleFor(names: readonly string[]): string {
  return readFromPlinth('.env.example')
    .trim()
    .split('\n\n')
    .map((text) =>
      text.replaceAll(/^([A-Z_]+)=.*\n?/gm, (line, name: string) => (names.includes(name) ? line : '')),
    )
    .filter((text) => /^[A-Z_]+=/m.test(text))
    .map((text) => `\n${text.trim()}\n`)
    .join('');
}
