export { MailTransport, type Address, type MailMessage } from './mail-transport.js';
export { Mailer, type Mail } from './mailer.js';
export { provideMail, type MailOptions } from './provide-mail.js';
export { RecipientsRefusedError, type RefusedRecipient } from './recipients-refused-error.js';
