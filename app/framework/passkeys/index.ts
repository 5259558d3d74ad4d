export { Passkeys, providePasskeys, type PasskeyInfo } from './passkeys.js';
