import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { Ignitor } from '@adonisjs/core';
import { defineConfig as bodyParserConfig } from '@adonisjs/core/bodyparser';
import { defineConfig as httpConfig } from '@adonisjs/core/http';
import { address, announce } from '../common.js';
import ApiController, { Users } from './api-controller.js';

Object.assign(process.env, { HOST: address.host, PORT: address.port });

// What adonisrc.ts, config/ and start/routes.ts hold in a generated project.
const ignitor = new Ignitor(new URL('./', import.meta.url)).tap((app) => {
  app.rcContents({ providers: [() => import('@adonisjs/core/providers/app_provider')] });
  app.useConfig({
    app: {
      appKey: randomUUID(),
      http: httpConfig({ generateRequestId: false, useAsyncLocalStorage: false }),
    },
    bodyparser: bodyParserConfig({}),
    logger: { default: 'app', loggers: { app: { enabled: true, level: 'error' } } },
  });
  void app.booted(async () => {
    app.container.singleton(Users, () => new Users());
    const router = await app.container.make('router');
    const { bodyParser } = router.named({ bodyParser: () => import('@adonisjs/core/bodyparser_middleware') });
    router.get('/users/:id', [ApiController, 'show']);
    router.post('/echo', [ApiController, 'echo']).use(bodyParser());
  });
});

await ignitor.httpServer().start();
announce((await ignitor.getApp().container.make('server')).getNodeServer());
