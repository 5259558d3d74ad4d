import { BaseController, Body, Controller, Delete, Get, Post, type HttpResponse } from 'plinth-mvc';
import { Auth, RequireLogin, RequirePassword } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import {
  passwordChange,
  profile,
  TIME_ZONES,
  type PasswordChange,
  type Profile,
} from '../schemas/settings.js';
import { AccountSettings } from '../services/account-settings.js';

@Controller('/account')
export class SettingsController extends BaseController {
  constructor(
    private readonly settings: AccountSettings,
    private readonly auth: Auth,
    private readonly translator: Translator,
  ) {
    super();
  }

  @Get('/profile', { name: 'profile.edit', middleware: [RequireLogin] })
  editProfile(): HttpResponse {
    const { name, language, timeZone } = this.auth.user;
    const timeZones = [...new Set([...TIME_ZONES, timeZone ?? 'UTC'])];
    return this.render('account/profile', { name, language, timeZone, timeZones });
  }

  @Post('/profile', { name: 'profile.update', middleware: [RequireLogin] })
  async updateProfile(@Body(profile) input: Profile): Promise<HttpResponse> {
    await this.settings.updateProfile(input);
    this.flash.success(this.translator.t('profile.saved'));
    return this.redirect('account');
  }

  @Post('/password', { name: 'account.password', middleware: [RequirePassword] })
  async updatePassword(@Body(passwordChange) { password }: PasswordChange): Promise<HttpResponse> {
    await this.settings.changePassword(password, this.request);
    this.flash.success(this.translator.t('password.change.done'));
    return this.redirect('account');
  }

  @Delete('/', { name: 'account.destroy', middleware: [RequirePassword] })
  async destroy(): Promise<HttpResponse> {
    await this.settings.deleteAccount();
    this.flash.info(this.translator.t('account.deleted'));
    return this.redirect('home');
  }
}
