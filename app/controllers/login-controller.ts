import { BaseController, Body, Controller, Get, Post, ValidationError, type HttpResponse } from 'plinth-mvc';
import { Auth } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { passwordAttempts } from '../middleware/rate-limits.js';
import { credentials, type Credentials } from '../schemas/account.js';
import { Accounts } from '../services/accounts.js';

@Controller()
export class LoginController extends BaseController {
  constructor(
    private readonly accounts: Accounts,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/login', { name: 'login' })
  create(): HttpResponse {
    return this.render('auth/login');
  }

  @Post('/login', { name: 'login.store', middleware: passwordAttempts })
  async store(@Body(credentials) input: Credentials): Promise<HttpResponse> {
    const user = await this.accounts.authenticate(input, this.request);
    if (!user) throw new ValidationError({ email: this.translator.t('login.failed') });
    this.auth.login(user);
    return this.redirect(this.auth.intendedPage() ?? this.urlFor('home'));
  }

  @Post('/logout', { name: 'logout' })
  destroy(): HttpResponse {
    this.auth.logout();
    this.flash.info(this.translator.t('logout.done'));
    return this.redirect('home');
  }
}
