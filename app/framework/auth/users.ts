/**
 * Someone who can log in. The app adds its own members.
 *
 * @example declare module 'plinth-mvc/auth' { interface User extends Row<'users'> {} }
 */
export interface User {}

export type UserId = number | string;

/** Finds the user that a session or a token belongs to. Any model is one. */
export abstract class UserSource {
  abstract find(id: string): Promise<User | undefined>;
}

export function idOf(user: User): string {
  return String((user as { id: UserId }).id);
}
