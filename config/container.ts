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
import { provideJobs } from 'plinth-mvc/jobs';
import { provideLive } from 'plinth-mvc/live';
import { provideMail } from 'plinth-mvc/mail';
import { provideStorage } from 'plinth-mvc/storage';
import { UserModel } from '../app/models/user-model.js';
import { databaseOptions } from './database.js';
import type { Env } from './env.js';
import { jobOptions } from './jobs.js';

/** The services that the container cannot build from a class alone. */
export function providers(env: Env): Provider[] {
  return [
    provide(Database, { useFactory: () => openDatabase(databaseOptions(env)) }),
    provideDatabaseSessions(),
    provideDatabaseRateLimits(),
    provideDatabaseSubmissions(),
    ...provideAuth(UserModel, { passwords: { algorithm: 'argon2id' } }),
    ...provideTranslations(),
    provideMail({ url: env.MAIL_URL, from: env.MAIL_FROM, directory: join(env.DATA_DIR, 'mail') }),
    provideStorage({ url: env.STORAGE_URL, directory: env.DATA_DIR }),
    ...provideJobs({ ...jobOptions, runInWeb: env.RUN_JOBS }),
    provideLive(),
  ];
}
