import { join } from 'node:path';
import { filesIn } from '../../files.js';
import { PLINTH_ROOT } from './plinth-package.js';
import { DATABASE_VARIABLES } from './settings.js';
import { isForArticles } from './without-articles.js';

export interface Variant {
  /** The example's files that it has as they are. */
  copied: string[];
  /** The files that must differ, which come from `templates/new/`. */
  own: string[];
  /** Its environment variables, unless it has all of the example's. */
  variables?: string[];
}

export type VariantName = 'full' | 'accounts' | 'blank' | 'api';

const list = (text: string): string[] => text.trim().split(/\s+/);

const COPIED = list('app/main.ts config/middleware.ts tests/app/start-app.ts');
const OWN = list('config/app.ts config/container.ts config/routes.ts');
const VARIABLES = list('NODE_ENV HOST PORT APP_URL ALLOWED_HOSTS CORS_ORIGINS TRUSTED_PROXIES LOG_LEVEL');

/** The small variants name what they take, so that nothing new in the example reaches them. */
export function variant(name: VariantName): Variant {
  if (name === 'blank') {
    return {
      copied: [
        ...COPIED,
        ...list(`app/controllers/errors-controller.ts views/errors/404.eta views/errors/error.eta
          public/favicon.svg public/robots.txt`),
      ],
      own: [
        ...OWN,
        ...list(`app/controllers/health-controller.ts app/controllers/home-controller.ts config/views.ts
          views/home/index.eta views/layouts/main.eta tests/app/pages.test.ts`),
      ],
      variables: VARIABLES,
    };
  }
  if (name === 'api') {
    return {
      copied: [
        ...COPIED,
        ...list(`app/controllers/api/account-controller.ts app/controllers/health-controller.ts
          app/middleware/rate-limits.ts app/migrations/001-create-users.ts app/models/user-model.ts
          app/migrations/007-add-settings-to-users.ts app/schemas/account.ts app/services/accounts.ts
          app/commands/make-admin.ts config/commands.ts tests/app/make-admin.test.ts
          tests/app/api-accounts.test.ts tests/app/health.test.ts tests/app/users.ts`),
      ],
      own: [...OWN, 'app/migrations/index.ts', 'config/database.ts'],
      variables: [...VARIABLES, ...DATABASE_VARIABLES],
    };
  }
  const all = list('app config views public tests/app').flatMap((folder) =>
    filesIn(join(PLINTH_ROOT, folder)).map((path) => `${folder}/${path}`),
  );
  const copied = [...all.filter((path) => !path.startsWith('app/framework/')), '.env.example'];
  if (name === 'full') return { copied, own: [] };
  const own = list(`app/controllers/home-controller.ts app/services/user-files.ts views/home/index.eta
    tests/app/pages.test.ts`);
  return { copied: copied.filter((path) => !isForArticles(path) && !own.includes(path)), own };
}
