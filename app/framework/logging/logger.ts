import { load } from '../commonjs.js';
import { PlinthError } from '../plinth-error.js';
import { traceFields } from './tracing.js';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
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

/** A pino logger. pino loads with the first line, so an app that has nothing to say starts sooner. */
export function createLogger(options: LoggerOptions = {}): Logger {
  if (!LOG_LEVELS.includes(options.level ?? 'info')) {
    throw new PlinthError(
      'E_INVALID_OPTION',
      `logLevel (LOG_LEVEL) is "${options.level}". Give one of: ${LOG_LEVELS.join(', ')}.`,
    );
  }
  let loaded: Logger | undefined;
  const pino = (): Logger => (loaded ??= loadPino(options));
  const lowest = LOG_LEVELS.indexOf(options.level ?? 'info');
  const at = (level: Exclude<LogLevel, 'silent'>): LogMethod =>
    LOG_LEVELS.indexOf(level) < lowest
      ? () => {}
      : (...line: unknown[]) => pino()[level](...(line as [object]));
  return {
    trace: at('trace'),
    debug: at('debug'),
    info: at('info'),
    warn: at('warn'),
    error: at('error'),
    fatal: at('fatal'),
    child: (fields) => pino().child(fields),
  };
}

function loadPino({ level = 'info', pretty = false, destination }: LoggerOptions): Logger {
  const pino = load('pino');
  if (!pretty) return pino.pino({ level, mixin: traceFields }, destination);

  const { prettyFactory, isColorSupported } = load('pino-pretty');
  const format = prettyFactory({
    ignore: 'pid,hostname',
    singleLine: true,
    colorize: !destination && isColorSupported,
  });
  return pino.pino(
    { level, mixin: traceFields },
    { write: (line) => void (destination ?? process.stdout).write(format(line)) },
  );
}
