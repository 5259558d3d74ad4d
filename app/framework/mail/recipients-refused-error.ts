export interface RefusedRecipient {
  address: string;
  /** What the server said, such as `550 No such user`. */
  reason: string;
  /** Whether a later try may succeed, as for a full mailbox. */
  isTemporary: boolean;
}

/** The server has refused some or all of a message's recipients. Those in `accepted` have been sent it. */
export class RecipientsRefusedError extends Error {
  override name = 'RecipientsRefusedError';
  readonly refused: readonly RefusedRecipient[];
  readonly accepted: readonly string[];

  constructor(
    { refused, accepted }: { refused: readonly RefusedRecipient[]; accepted: readonly string[] },
    options?: ErrorOptions,
  ) {
    const list = refused.map(({ address, reason }) => `${address} (${reason})`).join(', ');
    const outcome =
      accepted.length > 0
        ? 'The others have been sent the message, so do not repeat it for them'
        : 'Nobody has been sent the message';
    super(`The mail server refused ${list}. ${outcome}.`, options);
    this.refused = refused;
    this.accepted = accepted;
  }
}
