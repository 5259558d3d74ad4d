import { BaseController, Body, Controller, Delete, Get, Post, type HttpResponse } from 'plinth-mvc';
import { Auth, Logins, RequireLogin, Tokens } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { tokenInput, type TokenInput } from '../schemas/account.js';
import { EmailAddresses } from '../services/email-addresses.js';
import { SecurityNotices } from '../services/security-notices.js';

@Controller('/account', { middleware: [RequireLogin] })
export class AccountController extends BaseController {
  constructor(
    private readonly auth: Auth,
    private readonly addresses: EmailAddresses,
    private readonly logins: Logins,
    private readonly tokens: Tokens,
    private readonly notices: SecurityNotices,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/', { name: 'account' })
  async show(): Promise<HttpResponse> {
    const { id, name, email, emailVerifiedAt } = this.auth.user;
    return this.render('account/show', {
      name,
      email,
      isVerified: emailVerifiedAt !== null,
      nextEmail: await this.addresses.waitingChange(),
      logins: await this.logins.list(),
      tokens: await this.tokens.list(id),
    });
  }

  @Delete('/logins/{id}', { name: 'logins.destroy' })
  async destroyLogin(id: string): Promise<HttpResponse> {
    await this.logins.end(id);
    this.flash.success(this.translator.t('logins.ended'));
    return this.redirect(this.auth.currentUser ? 'account' : 'home');
  }

  /** No redirect here: the token would have to wait in the session, and it is never stored. */
  @Post('/tokens', { name: 'tokens.store' })
  async storeToken(@Body(tokenInput) { name }: TokenInput): Promise<HttpResponse> {
    const { token } = await this.tokens.issue(this.auth.user.id, { name });
    await this.notices.send(this.auth.user, this.translator.t('notices.tokenCreated'));
    return this.render('account/new-token', { name, token }).withHeader('Cache-Control', 'no-store');
  }

  @Delete('/tokens/{id:int}', { name: 'tokens.destroy' })
  async destroyToken(id: number): Promise<HttpResponse> {
    if (!(await this.tokens.revoke(this.auth.user.id, id))) return this.show404();
    this.flash.success(this.translator.t('tokens.revoked'));
    return this.redirect('account');
  }
}
