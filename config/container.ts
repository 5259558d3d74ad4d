import { join } from 'node:path';
import { provide, type Provider } from 'plinth-mvc';
import { provideAuth } from 'plinth-mvc/auth';
import {
  Database,
  openDatabase,
  provideDatabaseRateLimits,
  provideDatabaseSessions,
  provideDatabaseSubmissions,
} from 'plinth-mvc/database';
import { provideTranslations } from 'plinth-mvc/i18n';
import { provideMail } from 'plinth-mvc/mail';
import { UserModel } from '../app/models/user-model.js';
import { Covers } from '../app/services/covers.js';
import { ImportFiles } from '../app/services/import-files.js';
import { databaseOptions } from './database.js';
import type { Env } from './env.js';

/** The services that the container cannot build from a class alone. */
export function providers(env: Env): Provider[] {
  return [
    provide(Database, { useFactory: () => openDatabase(databaseOptions(env)) }),
    provideDatabaseSessions(),
    provideDatabaseRateLimits(),
    provideDatabaseSubmissions(),
    ...provideAuth(UserModel),
    ...provideTranslations(),
    provideMail({ url: env.MAIL_URL, from: env.MAIL_FROM, directory: join(env.DATA_DIR, 'mail') }),
    provide(Covers, { useValue: new Covers(join(env.DATA_DIR, 'uploads')) }),
    provide(ImportFiles, { useValue: new ImportFiles(join(env.DATA_DIR, 'imports')) }),
  ];
}
