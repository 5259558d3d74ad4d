import { BaseController, Controller, Returns, type HttpResponse } from 'plinth-mvc';
import { Database } from 'plinth-mvc/database';
import { z } from 'zod';

/** For load balancers: 200 while the database answers, else 503. */
@Controller()
export class HealthController extends BaseController {
  constructor(private readonly db: Database) {
    super();
  }

  @Returns(z.object({ database: z.literal('up') }), {
    summary: 'Check that the app can serve',
    errors: { 503: 'The database does not answer.' },
  })
  async index(): Promise<HttpResponse> {
    await this.db.ping();
    return this.success({ database: 'up' }).withHeader('Cache-Control', 'no-store');
  }
}
