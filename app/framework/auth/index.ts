export { Auth, type Rule } from './auth.js';
export type { PasswordCost } from './hashes.js';
export { LoadUser, RequireLogin } from './middleware.js';
export { Passwords, type Argon2Options } from './passwords.js';
export { currentUser, provideAuth } from './provide-auth.js';
export { LoadToken, RequireToken } from './token-middleware.js';
export { Tokens, type Abilities, type Ability, type TokenInfo } from './tokens.js';
export { UserSource, type User } from './users.js';
