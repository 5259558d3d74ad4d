import {
  Csrf,
  expectedVersion,
  Once,
  provide,
  RateLimit,
  Sessions,
  storeUpload,
  UploadedFile,
  uploadRules,
  validateBody,
} from 'plinth-mvc';
import { Auth, LoadUser, provideAuth, RequireLogin, RequireToken } from 'plinth-mvc/auth';
import { BaseModel, Database, sql } from 'plinth-mvc/database';
import { provideTranslations } from 'plinth-mvc/i18n';
import { z } from 'zod';
import { createNotes, NoteModel } from '../database/notes.js';
import { testDb } from '../database/test-db.js';
import { folderWith, serve } from '../harness.js';

const PICTURES = { types: ['image/png', 'image/gif'], maxSize: 1500 };
const PROJECTS = `create table projects (id integer primary key); insert into projects values (1);
  create table tasks (project integer references projects); insert into tasks values (1);
  create table cost_lines (project integer references projects); insert into cost_lines values (1)`;

class ProjectModel extends BaseModel<never> {
  protected readonly table = 'projects' as never;
}

/** An app with a route for each kind of refusal. It has English, German and these catalogues. */
export async function refusingApp(catalogues: Record<string, object> = {}) {
  const files = Object.entries({ en: {}, de: {}, ...catalogues }).map(([tag, messages]) => [
    `${tag}.json`,
    JSON.stringify(messages),
  ]);
  const db = await testDb({ migrations: { createNotes } });
  for (const statement of PROJECTS.split(';')) await sql.raw(statement).execute(db);
  const notes = new NoteModel(db);
  const directory = folderWith();
  const photo = z.object({ photo: z.instanceof(UploadedFile).check(uploadRules(PICTURES)) });

  return serve(
    (app) => {
      app.post('/body', (request) => validateBody(request, z.object({})));
      app.post('/photo', (request) => validateBody(request, photo));
      app.post('/store', async (request) =>
        storeUpload((await request.getUploadedFiles()).photo as UploadedFile, { directory, ...PICTURES }),
      );
      app.get('/notes', (request) => notes.page(request.getQueryParams()));
      app.post('/notes', () => notes.create({ text: '\0' }));
      app.put('/notes/{id}', (request) => expectedVersion(request));
      app.delete('/project', () => new ProjectModel(db).delete(1));
      app.get('/token', () => 'in').middleware(RequireToken);
      app.get('/limited', () => 'in').middleware(RateLimit.with({ name: 'day', limit: 1, seconds: 86_400 }));
      app.post('/once', () => 'in').middleware(Once);
      app.router('web', { middleware: [Sessions, LoadUser, Csrf] }, (r) => {
        r.get('/login', (_, { flash }) => flash.take()).name('login');
        r.post('/form', () => 'in');
        r.get('/private', () => 'in').middleware(RequireLogin);
        r.post('/private', () => 'in').middleware(RequireLogin);
        r.get('/forbidden', (_, { container }) => {
          container.resolve(Auth).login({ id: 1 } as never);
          container.resolve(Auth).authorize(() => false, 0);
        });
      });
    },
    {
      apiVersions: ['1', '2'],
      limits: { body: 8192, fileSize: 2048, files: 1, fields: 1200, depth: 8 },
      providers: [
        provide(Database, { useValue: db }),
        provide('users', { useValue: { find: async (id) => ({ id }) } }),
        ...provideAuth('users'),
        ...provideTranslations({ directory: folderWith(Object.fromEntries(files)) }),
      ],
    },
  );
}
