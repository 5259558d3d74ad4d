import { BaseController, Body, Controller, Get, Post, Query, RateLimit, type HttpResponse } from 'plinth-mvc';
import { Translator } from 'plinth-mvc/i18n';
import { emailIn } from '../middleware/rate-limits.js';
import {
  passwordReset,
  resetLink,
  resetRequest,
  type PasswordReset,
  type ResetLink,
  type ResetRequest,
} from '../schemas/password-reset.js';
import { PasswordResets } from '../services/password-resets.js';

const byClient = RateLimit.with({ name: 'resets', limit: 30, seconds: 15 * 60 });
const byInbox = RateLimit.with({
  name: 'resets-by-inbox',
  limit: 5,
  seconds: 15 * 60,
  key: async (request, client) => (await emailIn(request)) || client,
});

@Controller('/password')
export class PasswordController extends BaseController {
  constructor(
    private readonly resets: PasswordResets,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/forgot', { name: 'password.create' })
  create(): HttpResponse {
    return this.render('auth/forgot-password');
  }

  @Post('/forgot', { name: 'password.store', middleware: [byClient, byInbox] })
  async store(@Body(resetRequest) { email }: ResetRequest): Promise<HttpResponse> {
    await this.resets.request(email);
    this.flash.info(this.translator.t('password.forgot.sent'));
    return this.redirect('login');
  }

  @Get('/reset', { name: 'password.edit' })
  async edit(@Query(resetLink) { token }: ResetLink): Promise<HttpResponse> {
    if (!(await this.resets.isValid(token))) return this.askForAnother();
    return this.render('auth/reset-password', { token }).withHeader('Cache-Control', 'no-store');
  }

  @Post('/reset', { name: 'password.update', middleware: [byClient] })
  async update(@Body(passwordReset) input: PasswordReset): Promise<HttpResponse> {
    if (!(await this.resets.complete(input))) return this.askForAnother();
    this.session.destroy();
    this.flash.success(this.translator.t('password.reset.done'));
    return this.redirect('login');
  }

  private askForAnother(): HttpResponse {
    this.flash.error(this.translator.t('password.reset.expired'));
    return this.redirect('password.create');
  }
}
