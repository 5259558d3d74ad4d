import { PlinthError } from '../plinth-error.js';

const PLACEHOLDER = /\$\{.*\}|\{\{.*\}\}|(?:^|@|\/\/)\$\w+(?=$|[/?]|:\d*(?:$|[/?]))/;
const TLS_OPTION = /^(?:secured?|secureConnection|(?:require|ignore|opportunistic)TLS|tls\..+)$/;
const ENCODE = 'Percent-encode the user and the password: # is %23, / is %2F and ? is %3F.';

/** Stops the boot for a MAIL_URL that cannot be what was meant. It never quotes the URL, which holds a password. */
export function assertMailUrl(url: string): void {
  const problem = problemWith(url.trim());
  if (problem === undefined) return;
  throw new PlinthError(
    'E_INVALID_OPTION',
    `MAIL_URL must look like smtp://user:password@host:587 or smtps://host. ${problem}`,
  );
}

/** nodemailer ignores an option that it does not know, and sends from nobody where `from` has no address. */
export function warnOfIgnored(url: string, from: string): void {
  const warn = (message: string): void => process.emitWarning(message, { code: 'E_INVALID_OPTION' });
  const options = [...(URL.parse(url)?.searchParams.keys() ?? [])];
  for (const name of options.filter((each) => /tls|ssl|secur|crypt/i.test(each) && !TLS_OPTION.test(each)))
    warn(
      `MAIL_URL's option "${name}" has no effect. To insist on encryption, use smtps:// or requireTLS=true.`,
    );
  if (!from.includes('@')) warn('MAIL_FROM has no address. Write it as Shop <shop@example.com>.');
}

function problemWith(url: string): string | undefined {
  if (/^["'`]|["'`]$/.test(url)) return 'It has a quote at its start or its end. Take the quotes off.';
  if (PLACEHOLDER.test(url))
    return 'It holds a placeholder that was not filled in. Set the value itself, and write a $ of its own as %24.';
  if (!/^smtps?:/i.test(url)) return 'It does not start with smtp:// or smtps://.';
  if (/^smtps?:\/(?!\/)/i.test(url)) return 'It has one slash where it needs two.';
  const parsed = URL.parse(url);
  // URL checks a host only under the schemes of the web.
  if (!parsed || !URL.canParse(`http://${parsed.host || 'localhost'}`))
    return `Its host or its port is not valid. ${ENCODE}`;
  // In smtp://user:25#x@host, `user` would be taken for the host, and 25 for the port.
  const afterHost = [parsed.host && parsed.pathname, parsed.hash, ...parsed.searchParams.keys()];
  return afterHost.some((part) => part.includes('@')) ? `Its password ends early. ${ENCODE}` : undefined;
}
