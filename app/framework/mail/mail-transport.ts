/** One address, with or without a name. Text is never read as a list. */
export type Address = string | { name: string; address: string };

export interface Attachment {
  filename: string;
  content: string | Buffer;
  contentType?: string;
}

/** A message that is ready to go. */
export interface MailMessage {
  /** Default: the transport's. */
  from?: Address;
  to: Address | Address[];
  cc?: Address | Address[];
  bcc?: Address | Address[];
  replyTo?: Address;
  subject: string;
  text?: string | undefined;
  html?: string | undefined;
  attachments?: Attachment[];
}

/** Delivers messages. Provide your own to send through a service's API. */
export abstract class MailTransport {
  abstract send(message: MailMessage): Promise<void>;
}
