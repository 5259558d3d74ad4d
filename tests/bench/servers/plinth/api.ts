import { BaseController, Controller, defineRoutes, Get, Post, singleton } from 'plinth-mvc';
import { findUser } from '../common.js';

@singleton()
class Users {
  find(id: number) {
    return findUser(id);
  }
}

@Controller()
class ApiController extends BaseController {
  constructor(private readonly users: Users) {
    super();
  }

  @Get('/users/{id:int}')
  show(id: number) {
    return this.success(this.users.find(id));
  }

  @Post('/echo')
  async echo() {
    return this.success(await this.request.getParsedBody());
  }
}

export const routes = defineRoutes((app) => app.controller(ApiController));
