import { BaseController, Body, Controller, Get, Post, Query, RateLimit, type HttpResponse } from 'plinth-mvc';
import { Auth, RequireLogin, RequirePassword } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { emailChange, emailLink, type EmailChange, type EmailLink } from '../schemas/settings.js';
import { EmailAddresses } from '../services/email-addresses.js';

const mails = RateLimit.with({ name: 'email-links', limit: 20, seconds: 15 * 60 });

@Controller('/account/email', { middleware: [RequireLogin] })
export class EmailController extends BaseController {
  constructor(
    private readonly addresses: EmailAddresses,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Post('/', { name: 'account.email', middleware: [mails, RequirePassword] })
  async update(@Body(emailChange) { email }: EmailChange): Promise<HttpResponse> {
    await this.addresses.askToChange(email);
    this.flash.info(this.translator.t('email.sent', { email }));
    return this.redirect('account');
  }

  @Post('/resend', { name: 'email.resend', middleware: [mails] })
  async resend(): Promise<HttpResponse> {
    const { email } = this.auth.user;
    await this.addresses.sendLink(email);
    this.flash.info(this.translator.t('email.sent', { email }));
    return this.redirect('account');
  }

  /** Mail scanners open links, so this only shows a button. */
  @Get('/confirm', { name: 'email.link' })
  async show(@Query(emailLink) { token }: EmailLink): Promise<HttpResponse> {
    const email = await this.addresses.addressOf(token);
    return email ? this.render('account/confirm-email', { token, email }) : this.refuseLink();
  }

  @Post('/confirm', { name: 'email.confirm' })
  async confirm(@Body(emailLink) { token }: EmailLink): Promise<HttpResponse> {
    const email = await this.addresses.confirm(token);
    if (!email) return this.refuseLink();
    this.flash.success(this.translator.t('email.confirmed', { email }));
    return this.redirect('account');
  }

  private refuseLink(): HttpResponse {
    this.flash.error(this.translator.t('email.expired'));
    return this.redirect('account');
  }
}
