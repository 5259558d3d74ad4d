import { loadEnv, type EnvSources } from 'plinth-mvc';
import { z } from 'zod';

const port = 'expected a number from 0 to 65535';
const list = z
  .string()
  .transform((text) => text.split(/[\s,]+/).filter(Boolean))
  .default([]);

const schema = z.object({
  NODE_ENV: z.enum(['development', 'test', 'production']).optional(),
  HOST: z.string().default('127.0.0.1'),
  PORT: z.coerce.number(port).int(port).min(0, port).max(65_535, port).default(3000),
  APP_URL: z.url({ protocol: /^https?$/, error: 'expected a URL such as https://example.com' }).optional(),
  DATA_DIR: z.string().default('var'),
  DATABASE_URL: z.string().optional(),
  STORAGE_URL: z.string().optional(),
  RUN_JOBS: z.stringbool().default(true),
  ALLOWED_HOSTS: list,
  CORS_ORIGINS: list,
  TRUSTED_PROXIES: list,
  MAIL_URL: z.string().optional(),
  MAIL_FROM: z.string().default('no-reply@localhost'),
  LOG_LEVEL: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
});

export type Env = z.output<typeof schema>;

export function readEnv(sources?: EnvSources): Env {
  return loadEnv(schema, sources);
}
