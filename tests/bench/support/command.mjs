import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

export const ROOT = join(import.meta.dirname, '../../..');

process.setMaxListeners(0);
// Without this, a signal would skip the exit handlers that end the servers and remove their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** The command's options. A default that is a number asks for a whole number, and a list for some of its items. */
export function readOptions(defaults) {
  const names = Object.keys(defaults);
  try {
    const { values } = parseArgs({
      options: Object.fromEntries(names.map((name) => [name, { type: 'string' }])),
    });
    return Object.fromEntries(names.map((name) => [name, convert(name, values[name], defaults[name])]));
  } catch (error) {
    const usage = names.map((name) => `  --${name} ${defaults[name]}`).join('\n');
    return stop(`${error.message}\nThe options, with their defaults:\n${usage}`);
  }
}

function convert(name, text, fallback) {
  if (text === undefined) return fallback;
  if (Array.isArray(fallback)) {
    const unknown = text.split(',').find((item) => !fallback.includes(item));
    if (unknown !== undefined) throw new Error(`--${name} has no "${unknown}".`);
    return text.split(',');
  }
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} is "${text}". Give a whole number, 1 or more.`);
  return Number(text);
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'plinth-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export function describeMachine() {
  const memory = Math.round(totalmem() / 1024 ** 3);
  return `Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}, ${memory} GiB`;
}

export function stop(message) {
  console.error(message);
  process.exit(1);
}
