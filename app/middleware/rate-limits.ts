import { RateLimit, type ServerRequest } from 'plinth-mvc';
import { credentials } from '../schemas/account.js';

/** Logging in and asking for a token share their counts, since both try a password. */
export const passwordAttempts = [
  RateLimit.with({ name: 'passwords', limit: 100, seconds: 5 * 60, failuresOnly: true }),
  // By client as well as by account, or anyone could lock a user out.
  RateLimit.with({
    name: 'passwords-by-account',
    limit: 10,
    seconds: 5 * 60,
    failuresOnly: true,
    key: async (request, client) => `${client} ${await emailIn(request)}`,
  }),
];

export const registrations = RateLimit.with({ name: 'registrations', limit: 60, seconds: 60 });

export async function emailIn(request: ServerRequest): Promise<string> {
  return credentials.pick({ email: true }).safeParse(await request.getParsedBody()).data?.email ?? '';
}
