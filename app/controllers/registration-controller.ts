import { BaseController, Body, Controller, Get, Post, type HttpResponse } from 'plinth-mvc';
import { Auth } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { registrations } from '../middleware/rate-limits.js';
import { registration, type Registration } from '../schemas/account.js';
import { Accounts } from '../services/accounts.js';
import { EmailAddresses } from '../services/email-addresses.js';

@Controller('/register')
export class RegistrationController extends BaseController {
  constructor(
    private readonly accounts: Accounts,
    private readonly addresses: EmailAddresses,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/', { name: 'register' })
  create(): HttpResponse {
    return this.render('auth/register');
  }

  @Post('/', { name: 'register.store', middleware: [registrations] })
  async store(@Body(registration) input: Registration): Promise<HttpResponse> {
    const user = await this.accounts.register(input, this.request);
    this.auth.login(user);
    await this.addresses.sendLink(user.email);
    this.flash.success(this.translator.t('register.welcome', { name: user.name }));
    return this.redirect(this.auth.intendedPage() ?? this.urlFor('home'));
  }
}
