const SECRET = /passw|passphrase|passcode|secret(?!ar)|token(?!i[sz])|^(?:pass|pwd|pin|otp|cv[cv])$/i;
const ABOUT_ONE =
  /^(?:max|min|num|total) | (?:count|limit|budget|price|length|name|label|type|lifetime|ttl|expiry|used)$/;

/** Whether a field of this name holds a secret. `maxTokens` and `tokenName` only speak of one. */
export function isSecretName(name: string): boolean {
  return (
    SECRET.test(name) && !ABOUT_ONE.test(name.replaceAll(/(?<=[a-z\d])(?=[A-Z])|[_-]+/g, ' ').toLowerCase())
  );
}
