export { MailTransport, type Address, type MailMessage } from './mail-transport.js';
export { Mailer, type Mail } from './mailer.js';
export { provideMail, type MailOptions } from './provide-mail.js';
