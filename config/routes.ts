import { Csrf, defineRoutes, headerIs, Once, OpenApiController, Sessions } from 'plinth-mvc';
import { LoadUser } from 'plinth-mvc/auth';
import { AccountController } from '../app/controllers/account-controller.js';
import { AdminController } from '../app/controllers/admin-controller.js';
import { ApiAccountController } from '../app/controllers/api/account-controller.js';
import { ApiArticleController } from '../app/controllers/api/article-controller.js';
import { ArticleController } from '../app/controllers/article-controller.js';
import { CoverController } from '../app/controllers/cover-controller.js';
import { EmailController } from '../app/controllers/email-controller.js';
import { FeedController } from '../app/controllers/feed-controller.js';
import { HealthController } from '../app/controllers/health-controller.js';
import { HomeController } from '../app/controllers/home-controller.js';
import { ImportController } from '../app/controllers/import-controller.js';
import { LanguageController } from '../app/controllers/language-controller.js';
import { LoginController } from '../app/controllers/login-controller.js';
import { PasswordController } from '../app/controllers/password-controller.js';
import { RegistrationController } from '../app/controllers/registration-controller.js';
import { SearchController } from '../app/controllers/search-controller.js';
import { SettingsController } from '../app/controllers/settings-controller.js';

export const routes = defineRoutes((app) => {
  app.router('web', { middleware: [Sessions.with({ noStore: true }), LoadUser, Csrf, Once] }, (r) => {
    r.get('/', HomeController).name('home');
    r.get('/search', SearchController).name('search');
    r.controller(ArticleController);
    r.controller(RegistrationController);
    r.controller(LoginController);
    r.controller(PasswordController);
    r.controller(AccountController);
    r.controller(SettingsController);
    r.controller(EmailController);
    r.controller(AdminController);
    r.controller(ImportController);
  });

  // The same actions, answering with their views' data. So give a view nothing that its visitor may not see.
  app.router('mobile', { parent: 'web', identity: headerIs('X-Client', 'mobile'), renderer: 'json' });

  app.router('api', { prefix: '/api', renderer: 'json', middleware: [Once] }, (r) => {
    r.controller(ApiAccountController);
    r.controller(ApiArticleController);
    r.controller(OpenApiController);
  });

  // These need no session.
  app.controller(CoverController);
  app.controller(FeedController);
  app.controller(LanguageController);
  app.router('health', { prefix: '/health', renderer: 'json' }, (r) => r.get('/', HealthController));
});
