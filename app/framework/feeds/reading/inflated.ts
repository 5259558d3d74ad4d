import { constants } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { numbersFrom } from '../../client/options.js';
import { formatBytes } from '../../http/incoming/limits.js';
import { codeOf, messageOf, PlinthError } from '../../plinth-error.js';

/** The content of a gzip file, and any other bytes as they are. */
export function inflated(bytes: Buffer, maxSize: number | undefined): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const wanted = numbersFrom({ maxSize: 10 * 1024 ** 2 }, { maxSize }).maxSize;
  const limit = Math.min(Math.max(Math.floor(wanted), 1), constants.MAX_STRING_LENGTH);
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (cause) {
    const problem =
      codeOf(cause) === 'ERR_BUFFER_TOO_LARGE'
        ? `inflates to more than ${formatBytes(limit)} (maxSize)`
        : `is a broken gzip file: ${messageOf(cause)}`;
    throw new PlinthError('E_INVALID_FEED', `The document ${problem}.`, { cause });
  }
}
