import { isUtf8 } from 'node:buffer';
import { charsetOfBom, declaredCharset, findDecoder } from '../http/text/charset.js';
import { phrase } from '../wording/wording.js';
import { SheetError } from './sheet-error.js';

// Each with the languages and scripts for which Windows uses it.
const CODE_PAGES: [value: string, label: string, usedFor: string][] = [
  ['windows-1252', 'Windows-1252 (é ñ ü ç å)', ''],
  ['windows-1250', 'Windows-1250 (č ł ő ř ž)', 'bs cs hr hu pl ro sk sl sq sr-Latn'],
  ['windows-1251', 'Windows-1251 (Кириллица)', 'Cyrl'],
  ['windows-1253', 'Windows-1253 (Ελληνικά)', 'Grek'],
  ['windows-1254', 'Windows-1254 (Türkçe)', 'az-Latn tr uz-Latn'],
  ['windows-1255', 'Windows-1255 (עברית)', 'Hebr'],
  ['windows-1256', 'Windows-1256 (العربية)', 'Arab'],
  ['windows-1257', 'Windows-1257 (ā ė ķ õ ų)', 'et lt lv'],
  ['windows-1258', 'Windows-1258 (Tiếng Việt)', 'vi'],
  ['windows-874', 'Windows-874 (ไทย)', 'Thai'],
  ['gb18030', 'GB18030 / GBK (简体中文)', 'Hans'],
  ['big5', 'Big5 (繁體中文)', 'Hant'],
  ['shift_jis', 'Shift JIS (日本語)', 'Jpan'],
  ['euc-kr', 'EUC-KR (한국어)', 'Kore'],
  ['macintosh', 'Mac OS Roman', ''],
  ['cp850', 'MS-DOS 850', ''],
];
const DOCUMENT = /^\s*(?:%PDF-|\{\\rtf|<(?:\?xml|!doctype|html|table|meta))/i;
const CONTROL = /[^\P{Cc}\t-\r\x7f-\x9f]/gu;

export const ENCODINGS: readonly { value: string; label: string }[] = CODE_PAGES.map(([value, label]) => ({
  value,
  label,
}));

/** The text of a CSV file as UTF-8 with no byte-order mark, and the code page if one had to be assumed. */
export function decodeCsv(
  bytes: Buffer,
  chosen: string | undefined,
  language: string | undefined,
): { utf8: Buffer; encoding: string | undefined } {
  const marked = charsetOfBom(bytes);
  const wide = /^utf-(?:16|32).*/.exec(marked ?? declaredCharset(bytes) ?? '')?.[0];
  const body = marked === 'utf-8' ? bytes.subarray(3) : bytes;
  const encoding = wide || isUtf8(body) ? undefined : chosen || codePageOf(language);
  const charset = wide ?? encoding;
  const decode = findDecoder(charset ?? 'utf-8');
  if (!decode) throw new SheetError(phrase('body.unsupportedCharset', { charset: chosen! }));

  const utf8 = charset ? Buffer.from(decode(body).replace(/^\uFEFF/, '')) : body;
  if (marked !== 'utf-8' && isOtherFormat(utf8.toString('utf8', 0, 1024)))
    throw new SheetError(phrase('sheet.otherFormat'));
  // DOS programs end a file with Ctrl-Z.
  return { utf8: utf8.at(-1) === 0x1a ? utf8.subarray(0, -1) : utf8, encoding };
}

/** Text may have a stray control character. In binary data, one byte in ten is one, or more. */
function isOtherFormat(start: string): boolean {
  return DOCUMENT.test(start) || (start.match(CONTROL)?.length ?? 0) > Math.max(start.length / 25, 2);
}

function codePageOf(tag: string | undefined): string {
  const { language, script } = new Intl.Locale(tag || 'en').maximize();
  const names = [language, script, `${language}-${script}`];
  const usual = CODE_PAGES.find(([, , usedFor]) => usedFor.split(' ').some((name) => names.includes(name)));
  return usual?.[0] ?? 'windows-1252';
}
