import { BaseController, Body, Controller, HttpError, Post, type HttpResponse } from 'plinth-mvc';
import { Translator } from 'plinth-mvc/i18n';
import { languageChoice, type LanguageChoice } from '../schemas/language.js';

@Controller()
export class LanguageController extends BaseController {
  constructor(private readonly translator: Translator) {
    super();
  }

  @Post('/language', { name: 'language' })
  update(@Body(languageChoice) { language }: LanguageChoice): HttpResponse {
    if (this.translator.remember(language)) return this.redirectBack('home');
    const message = this.translator.t('errors.unknownLanguage', { language });
    throw new HttpError(422, message, { code: 'unknown_language' });
  }
}
