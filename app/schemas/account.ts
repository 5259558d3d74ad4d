import { domainToASCII } from 'node:url';
import { messageKey } from 'plinth-mvc/i18n';
import { z } from 'zod';

// zod's own pattern refuses `r&d@`, and a top-level domain in Punycode.
const ADDRESS =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@(?:[a-zA-Z\d][a-zA-Z\d-]*\.)+(?:[a-zA-Z]{2,}|xn--[a-z\d-]+)$/;

/** `bücher.example` becomes `xn--bcher-kva.example`, so that both spellings are one address. */
function withAsciiDomain(address: string): string {
  const [, localPart, domain = ''] = /^([^@]*)@((?:[\w.-]|\P{ASCII}){1,254})$/u.exec(address) ?? [];
  return /\P{ASCII}/u.test(domain) ? `${localPart}@${domainToASCII(domain)}` : address;
}

export const email = z
  .string()
  .trim()
  .overwrite(withAsciiDomain)
  .toLowerCase()
  .min(1)
  .max(254)
  .check(z.email({ pattern: ADDRESS, error: messageKey('account.emailInvalid') }));
export const newPassword = z.string().min(8).max(1000);

export const registration = z.object({
  name: z.string().trim().min(1).max(100),
  email,
  password: newPassword,
});
export type Registration = z.output<typeof registration>;

export const credentials = z.object({ email, password: z.string().min(1).max(1000) });
export type Credentials = z.output<typeof credentials>;

export const tokenInput = z.object({ name: z.string().trim().min(1).max(100).default('API token') });
export type TokenInput = z.output<typeof tokenInput>;

export const tokenRequest = credentials.extend(tokenInput.shape);
export type TokenRequest = z.output<typeof tokenRequest>;

export const userOutput = z.object({ id: z.int(), name: z.string(), email: z.string() }).meta({ id: 'User' });

export const tokenOutput = z
  .object({
    id: z.int(),
    name: z.string(),
    createdAt: z.iso.datetime(),
    token: z.string().describe('Send it as a bearer token. It cannot be shown again.'),
  })
  .meta({ id: 'Token' });
