import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';

const MOST_CAUSES = 8;
const CONTEXT_LINES = 3;
const IN_TEMPLATE = /^E_\w+: (.+\.eta):(\d+)/;
const FRAME = /^\s+at (?:async )?(?:.*? \()?((?:file:|\/|[A-Za-z]:\\).+?):(\d+):\d+\)?$/gm;
const NOT_THE_APP = /[\\/](?:node_modules|app[\\/]framework)[\\/]|\.eta\.js$/;

/** An error and its causes for a developer: each with the line of the app that raised it, and its stack. */
export function errorDetails(thrown: unknown): string {
  const chain = [thrown];
  for (
    let error = thrown;
    error instanceof Error && error.cause !== undefined && chain.length < MOST_CAUSES;
  ) {
    chain.push((error = error.cause));
  }
  return chain.map(describe).join('\n\nCaused by ');
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return inspect(error);
  const stack = (error.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .join('\n');
  const [, file, line] =
    IN_TEMPLATE.exec(error.message) ??
    [...stack.matchAll(FRAME)].find(([, path]) => !NOT_THE_APP.test(path!)) ??
    [];
  return [`${error.name}: ${error.message}`, file && excerpt(file, Number(line)), stack]
    .filter(Boolean)
    .join('\n\n');
}

function excerpt(file: string, line: number): string | undefined {
  try {
    const path = file.startsWith('file:') ? fileURLToPath(file) : file;
    const numbered = readFileSync(path, 'utf8')
      .split(/\r?\n/)
      .map((text, at) => `${at + 1 === line ? '>' : ' '} ${String(at + 1).padStart(4)} | ${text}`);
    return [
      `${path}:${line}`,
      ...numbered.slice(Math.max(0, line - 1 - CONTEXT_LINES), line + CONTEXT_LINES),
    ].join('\n');
  } catch {
    return undefined;
  }
}
