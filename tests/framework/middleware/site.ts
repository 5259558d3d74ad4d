import { HttpResponse, type AppOptions } from 'plinth-mvc';
import { serve } from '../harness.js';

/** An app with a plain page, a failing one and a health check. */
export const site = (options: Partial<AppOptions> = {}) =>
  serve(
    (app) =>
      app.router('web', {}, (r) => {
        r.any('/', () => HttpResponse.text('home'));
        r.get('/health', () => HttpResponse.text('ok'));
        r.get('/broken', () => Promise.reject(new Error('Broken')));
        r.get('/page', (_, context) => context.render('page'));
        r.get('/own', (request) => HttpResponse.text('', { headers: request.getQueryParams() as {} }));
      }),
    options,
  );
