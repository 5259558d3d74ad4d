import { injectable } from 'plinth-mvc';
import type { User } from 'plinth-mvc/auth';
import { BaseModel, type Generated, type Page, type PageRequest, type Row } from 'plinth-mvc/database';

declare module 'plinth-mvc/database' {
  interface Tables {
    users: {
      id: Generated<number>;
      name: string;
      email: string;
      /** Empty for a user who has no password. */
      passwordHash: string;
      language: string | null;
      timeZone: string | null;
      emailVerifiedAt: string | null;
      isAdmin: Generated<boolean>;
      createdAt: Generated<string>;
      updatedAt: Generated<string>;
    };
  }
}

declare module 'plinth-mvc/auth' {
  interface User extends Row<'users'> {}
}

export type ListedUser = Pick<User, 'id' | 'name' | 'email' | 'isAdmin' | 'createdAt'>;

@injectable()
export class UserModel extends BaseModel<'users'> {
  protected readonly table = 'users';
  protected override readonly timestamps = true;

  findByEmail(email: string): Promise<User | undefined> {
    return this.query().selectAll().where('email', '=', email).executeTakeFirst();
  }

  latest(page: PageRequest): Promise<Page<ListedUser>> {
    return this.paginate(
      this.query().select(['id', 'name', 'email', 'isAdmin', 'createdAt']).orderBy('id', 'desc'),
      page,
    );
  }

  /** The user as they are now. No other request can change them until the transaction ends. */
  lock(id: number | string): Promise<User | undefined> {
    return this.update(id, { updatedAt: new Date().toISOString() });
  }

  /** Sets the hash only if it is still the one that `user` has, and gives the user if so. */
  swapPasswordHash(user: User, passwordHash: string): Promise<User | undefined> {
    const unchanged = this.db
      .updateTable('users')
      .where('id', '=', user.id)
      .where('passwordHash', '=', user.passwordHash);
    return unchanged.set({ passwordHash }).returningAll().executeTakeFirst();
  }
}
