import type { User } from '../auth/users.js';
import type { Row } from '../database/base-model.js';
import type { Tables } from '../database/database.js';
import type { Where } from '../database/models/query-types.js';

/**
 * Who may do what with a table's rows. The user is `null` for a guest.
 *
 * @example
 * const ticketPolicy: Policy<'tickets'> = {
 *   read: (user) => user !== null && { ownerId: user.id },
 *   create: (user) => user !== null,
 *   change: (user, ticket) => ticket.ownerId === user?.id,
 * };
 */
export interface Policy<Table extends keyof Tables> {
  /** All rows, none, or those that meet a condition. For this user, the others do not exist. */
  read(user: User | null): boolean | Where<Table>;
  create(user: User | null): boolean;
  /** It is asked only about a row that the user may read. */
  change(user: User | null, row: Row<Table>): boolean;
  /** Default: as `change`. */
  delete?(user: User | null, row: Row<Table>): boolean;
}
