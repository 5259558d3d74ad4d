import { readFileSync, statSync } from 'node:fs';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { PlinthError } from '../plinth-error.js';
import { parseEnvFile } from './env-file.js';
import { warnOfMisspellings } from './misspellings.js';

type Variables = Readonly<Record<string, string | undefined>>;

export interface EnvSources {
  /** Default `.env`. It may be missing; `false` reads none. */
  file?: string | false;
  /** Default `process.env`. These win over the file. */
  variables?: Variables;
}

// Any other value may be a secret, and stays out of the message.
const SAFE_TO_SHOW = /^(?:NODE_ENV|HOST|PORT|LOG_LEVEL|APP_URL|ALLOWED_HOSTS|CORS_ORIGINS|TRUSTED_PROXIES)$/;

/**
 * Reads `.env` and the environment, and checks them with a Standard Schema such as zod's. A blank value counts as
 * not set. `process.env` is left as it is.
 *
 * @example const env = loadEnv(z.object({ PORT: z.coerce.number().default(3000) }));
 */
export function loadEnv<Schema extends StandardSchemaV1>(
  schema: Schema,
  { file = '.env', variables = process.env }: EnvSources = {},
): StandardSchemaV1.InferOutput<Schema> {
  // A folder of that name is a Python environment.
  const exists = file !== false && statSync(file, { throwIfNoEntry: false })?.isDirectory() === false;
  const saved = exists ? parseEnvFile(readFileSync(file), file) : {};
  const values = Object.fromEntries(
    Object.entries({ ...saved, ...setOnly(variables) }).filter(([, value]) => value?.trim()),
  );

  // A Standard Schema does not list its names, but it asks for each.
  const read = new Set<string>();
  const watched = new Proxy(values, { get: (all, name) => (read.add(String(name)), Reflect.get(all, name)) });
  const result = schema['~standard'].validate(watched);
  warnOfMisspellings(Object.keys(values), read);
  if (result instanceof Promise)
    throw new PlinthError('E_INVALID_ENV', "The environment's schema cannot be async.");
  if (!result.issues) return result.value;

  const problems = result.issues.map(({ path: [first] = [], message }) => {
    const name = String(typeof first === 'object' ? first.key : (first ?? 'The environment'));
    if (values[name] === undefined)
      return `${name} is not set: ${message}. Set it in ${file || 'the environment'}.`;
    const value = SAFE_TO_SHOW.test(name) ? `=${JSON.stringify(values[name])}` : '';
    return `${name}${value} in ${variables[name] === undefined ? file : 'the environment'} is not valid: ${message}.`;
  });
  throw new PlinthError('E_INVALID_ENV', problems.join('\n'));
}

function setOnly(variables: Variables): Variables {
  return Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== undefined));
}
