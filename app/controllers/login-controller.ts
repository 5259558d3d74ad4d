import { BaseController, Body, Controller, Get, Post, ValidationError, type HttpResponse } from 'plinth-mvc';
import { Auth } from 'plinth-mvc/auth';
import { passwordAttempts } from '../middleware/rate-limits.js';
import { credentials, type Credentials } from '../schemas/account.js';
import { Accounts } from '../services/accounts.js';

@Controller()
export class LoginController extends BaseController {
  constructor(
    private readonly accounts: Accounts,
    private readonly auth: Auth,
  ) {
    super();
  }

  @Get('/login', { name: 'login' })
  create(): HttpResponse {
    return this.render('auth/login');
  }

  @Post('/login', { name: 'login.store', middleware: passwordAttempts })
  async store(@Body(credentials) input: Credentials): Promise<HttpResponse> {
    const user = await this.accounts.authenticate(input);
    if (!user) throw new ValidationError({ email: 'The email or the password is wrong.' });
    this.auth.login(user);
    return this.redirect(this.auth.intendedPage() ?? this.urlFor('home'));
  }

  @Post('/logout', { name: 'logout' })
  destroy(): HttpResponse {
    this.auth.logout();
    this.flash.info('You are logged out.');
    return this.redirect('home');
  }
}
