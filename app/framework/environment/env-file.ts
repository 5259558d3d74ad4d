import { isUtf8 } from 'node:buffer';
import { charsetOfBom, findDecoder } from '../http/text/charset.js';
import { PlinthError } from '../plinth-error.js';

// dotenv and Node's own parser skip a line that they cannot read, and cut `pass#word` short, both silently.
const ASSIGNMENT = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=(.*)$/;
const QUOTED = /^(?:"((?:\\[^]|[^"\\])*)"|'([^']*)'|`([^`]*)`)[^\S\n]*(?:#.*)?$/;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

/** Reads a `.env` file's bytes. A line that is no comment and no assignment is an error that gives its number. */
export function parseEnvFile(bytes: Buffer, file: string): Record<string, string> {
  const lines = decode(bytes, file).split(/\r\n|\r|\n/);
  const values = new Map<string, string>();
  for (let at = 0; at < lines.length; at++) {
    if (/^\s*(?:#|$)/.test(lines[at]!)) continue;
    const place = `${file}:${at + 1}`;
    const [, name, rest = ''] = ASSIGNMENT.exec(lines[at]!) ?? [];
    if (name === undefined) throw invalid(`${place} is not NAME=value. Fix the line, or start it with #.`);
    if (/^\s*[‘“„]/.test(rest)) throw invalid(`${place}: ${name} has curly quotes. Use straight ones.`);

    let written = rest.trimStart();
    if (!/^["'`]/.test(written)) {
      values.set(name, rest.replace(/\s#.*/, '').trim());
      continue;
    }
    // A quoted value may run over several lines.
    while (!QUOTED.test(written) && at + 1 < lines.length) written += `\n${lines[++at]}`;
    const [, double, single, backtick] = QUOTED.exec(written) ?? [];
    const value = double === undefined ? (single ?? backtick) : unescape(double);
    if (value === undefined)
      throw invalid(`${place}: the quotes around ${name} do not close, or text follows them.`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

function unescape(text: string): string {
  // In a Windows path, `\n` is the start of a folder's name.
  if (/^(?:[A-Za-z]:|\.{1,2})\\(?!\\)/.test(text)) return text;
  return text.replaceAll(/\\(.)/g, (escape, character: string) => ESCAPES[character] ?? escape);
}

export function envCharset(bytes: Buffer): string {
  return charsetOfBom(bytes) ?? (bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0 ? 'utf-16be' : 'utf-8');
}

function decode(bytes: Buffer, file: string): string {
  const charset = envCharset(bytes);
  if (charset === 'utf-8' && !isUtf8(bytes)) {
    const isBroken = (line: string): boolean => !/^\s*#/.test(line) && !isUtf8(Buffer.from(line, 'latin1'));
    const at = bytes.toString('latin1').split('\n').findIndex(isBroken);
    if (at >= 0) throw invalid(`${file}:${at + 1} is not UTF-8 text. Save the file as UTF-8.`);
  }
  const text = findDecoder(charset)!(bytes).replace(/^\uFEFF/, '');
  // PowerShell's `>>` adds UTF-16 to a file that began as UTF-8.
  if (text.includes('\0')) throw invalid(`${file} mixes UTF-16 with another encoding. Save it as UTF-8.`);
  return text;
}

function invalid(message: string): PlinthError {
  return new PlinthError('E_INVALID_ENV', message);
}
