import { createRequire } from 'node:module';

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface LogMethod {
  (message: string): void;
  (fields: object, message?: string): void;
}

/**
 * The app's log. Any pino logger is one, so a provider can put another in its place. Put users' text in the
 * fields, not in the message, and an error under `err`.
 *
 * @example logger.info({ articleId }, 'Article published');
 */
export abstract class Logger {
  abstract trace: LogMethod;
  abstract debug: LogMethod;
  abstract info: LogMethod;
  abstract warn: LogMethod;
  abstract error: LogMethod;
  abstract fatal: LogMethod;
  /** A logger that adds `fields` to every line. */
  abstract child(fields: object): Logger;
}

export interface LoggerOptions {
  /** Default `info`. */
  level?: LogLevel | undefined;
  /** Lines for people instead of JSON. */
  pretty?: boolean | undefined;
  /** Default: standard output. */
  destination?: { write(line: string): unknown };
}

export function createLogger({ level = 'info', pretty = false, destination }: LoggerOptions = {}): Logger {
  const require = createRequire(import.meta.url);
  const pino = require('pino') as typeof import('pino');
  if (!pretty) return pino.pino({ level }, destination);

  const { prettyFactory, isColorSupported } = require('pino-pretty') as typeof import('pino-pretty');
  const format = prettyFactory({
    ignore: 'pid,hostname',
    singleLine: true,
    colorize: !destination && isColorSupported,
  });
  return pino.pino({ level }, { write: (line) => void (destination ?? process.stdout).write(format(line)) });
}
