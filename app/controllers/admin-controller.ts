import { BaseController, Controller, Get, Query, type HttpResponse } from 'plinth-mvc';
import { RequireAdmin } from 'plinth-mvc/auth';
import { UserModel } from '../models/user-model.js';
import { paging, type Paging } from '../schemas/paging.js';

/** `plinth run make-admin <email>` lets a user in. */
@Controller('/admin', { middleware: [RequireAdmin] })
export class AdminController extends BaseController {
  constructor(private readonly users: UserModel) {
    super();
  }

  @Get('/', { name: 'admin' })
  async index(@Query(paging) { page }: Paging): Promise<HttpResponse> {
    return this.render('admin/index', { users: await this.users.latest({ page }) });
  }
}
