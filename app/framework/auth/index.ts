export { Auth, type Rule } from './auth.js';
export { LoadUser, RequireLogin, RequireToken } from './middleware.js';
export { Passwords, type PasswordCost } from './passwords.js';
export { currentUser, provideAuth } from './provide-auth.js';
export { Tokens, type TokenInfo } from './tokens.js';
export { UserSource, type User } from './users.js';
