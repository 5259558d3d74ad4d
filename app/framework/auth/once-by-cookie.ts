import type { Class } from '../container/token.js';
import { Once } from '../middleware/once.js';
import { defaultCaller } from '../middleware/submission-identity.js';
import { findSession } from '../session/session.js';

/** For an action that ends the session's id. A second click comes with the old cookie, and must get the same answer. */
export const OnceByCookie: Class<Once> = Once.with({
  caller: (request) => findSession(request)?.tokenKey ?? defaultCaller(request),
});
