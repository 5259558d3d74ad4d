import { Secret, TOTP } from 'otpauth';
import { digestOf } from '../secrets.js';

const RECOVERY_BYTES = 15;

/** The 160 bits that RFC 4226 recommends, in Base32. */
export function newTotpSecret(): string {
  return new Secret({ size: 20 }).base32;
}

/** What an authenticator app reads from the QR code. A colon would end the issuer's name. */
export function totpUri(secret: string, site: string, account: string): string {
  return new TOTP({ secret, issuer: site.replaceAll(':', ''), label: account }).toString();
}

/** The 30-second step that a code belongs to, if that is now or next to now. */
export function stepOf(code: string, secret: string): number | undefined {
  const timestamp = Date.now();
  const totp = new TOTP({ secret });
  const delta = totp.validate({ token: plain(code), timestamp, window: 1 });
  return delta === null ? undefined : totp.counter({ timestamp }) + delta;
}

/** 120 random bits, which is too many to guess, even with their fast hash at hand. */
export function newRecoveryCode(): string {
  return new Secret({ size: RECOVERY_BYTES }).base32.toLowerCase().replaceAll(/.{6}\B/g, '$&-');
}

/** What is stored of a recovery code. Text of another shape has none. */
export function recoveryDigest(code: string): string | undefined {
  // Base32 has no 0, 1 or 8, so those are misread letters.
  const letters = plain(code).replaceAll('0', 'o').replaceAll('1', 'l').replaceAll('8', 'b');
  return /^[a-z2-7]{24}$/.test(letters) ? digestOf(letters) : undefined;
}

/** As typed or pasted: in groups, in capitals, or in full-width digits. */
function plain(code: string): string {
  return code
    .normalize('NFKC')
    .replaceAll(/[\s\p{Pd}\p{Cf}]/gu, '')
    .toLowerCase();
}
