import { PlinthError } from 'plinth-mvc';
import { Command, type CommandInput } from 'plinth-mvc/commands';
import { UserModel } from '../models/user-model.js';
import { email } from '../schemas/account.js';

@Command('make-admin', {
  summary: 'Make a user an admin',
  args: '<email>',
  flags: { revoke: { help: 'Make them an ordinary user again' } },
})
export class MakeAdmin {
  constructor(private readonly users: UserModel) {}

  async run({ args: [written], flags, print }: CommandInput): Promise<void> {
    const address = email.safeParse(written).data;
    if (!address) throw new PlinthError('E_USAGE', `${JSON.stringify(written)} is not an email address.`);
    const user = await this.users.findByEmail(address);
    if (!user) throw new PlinthError('E_UNKNOWN_USER', `No user has the address ${address}.`);

    const isAdmin = !flags.revoke;
    await this.users.update(user.id, { isAdmin });
    print(`${address} is ${isAdmin ? 'an admin' : 'not an admin'}.`);
    if (isAdmin && !user.emailVerifiedAt)
      print('The address is not verified: make sure who has registered it.');
  }
}
