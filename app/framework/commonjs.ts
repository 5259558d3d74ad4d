import { createRequire } from 'node:module';
import type { RateLimiterAbstract, RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';

interface Libraries {
  '@fastify/proxy-addr': typeof import('@fastify/proxy-addr');
  '@fastify/send': typeof import('@fastify/send');
  '@formatjs/icu-messageformat-parser': typeof import('@formatjs/icu-messageformat-parser');
  '@node-rs/argon2': typeof import('@node-rs/argon2');
  '@node-rs/bcrypt': typeof import('@node-rs/bcrypt');
  '@opentelemetry/api': typeof import('@opentelemetry/api');
  'better-sqlite3': typeof import('better-sqlite3');
  bowser: typeof import('bowser');
  'content-disposition': typeof import('content-disposition');
  'content-type': typeof import('content-type');
  cookie: typeof import('cookie');
  croner: typeof import('croner');
  entities: typeof import('entities');
  eta: typeof import('eta');
  feedsmith: typeof import('feedsmith');
  'find-my-way': typeof import('find-my-way');
  htmlparser2: typeof import('htmlparser2');
  'iconv-lite': typeof import('iconv-lite');
  'jsonc-parser': typeof import('jsonc-parser');
  negotiator: typeof import('negotiator');
  pino: typeof import('pino');
  'pino-pretty': typeof import('pino-pretty');
  pluralize: typeof import('pluralize');
  'rate-limiter-flexible/lib/RateLimiterMemory.js': typeof RateLimiterMemory;
  'rate-limiter-flexible/lib/RateLimiterRes.js': typeof RateLimiterRes;
  'rate-limiter-flexible/lib/RateLimiterStoreAbstract.js': new (options: object) => RateLimiterAbstract;
  'reflect-metadata': typeof import('reflect-metadata');
  saxes: typeof import('saxes');
  tsyringe: typeof import('tsyringe');
  // Its own types are of another version than those that Node's fetch is declared with.
  undici: { ProxyAgent: new (options: object) => NonNullable<RequestInit['dispatcher']> };
  zod: typeof import('zod');
}

/**
 * Loads a CommonJS library at the moment it is needed, with no promise. It is also the quicker way to start:
 * `import` would first parse the library's files a second time, to find their exports.
 */
export const load = createRequire(import.meta.url) as <Name extends keyof Libraries>(
  name: Name,
) => Libraries[Name];
