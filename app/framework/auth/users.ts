import { PlinthError } from '../plinth-error.js';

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

/** A guard must not take a column that is missing for one that is empty. */
export function columnOf(user: User, name: string): unknown {
  if (name in user) return (user as Record<string, unknown>)[name];
  throw new PlinthError('E_NO_USER_COLUMN', `This needs the user's ${name}. Add that column to the users.`);
}

/** Empty for a user who has no password. */
export function passwordHashOf(user: User): string {
  return (columnOf(user, 'passwordHash') as string | null) ?? '';
}
