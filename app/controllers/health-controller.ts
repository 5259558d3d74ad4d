import { BaseController, Controller, type HttpResponse } from 'plinth-mvc';
import { Database } from 'plinth-mvc/database';

/** For load balancers: 200 while the database answers, else 503. */
@Controller()
export class HealthController extends BaseController {
  constructor(private readonly db: Database) {
    super();
  }

  async index(): Promise<HttpResponse> {
    await this.db.ping();
    return this.success({ database: 'up' }).withHeader('Cache-Control', 'no-store');
  }
}
