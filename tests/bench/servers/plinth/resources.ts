import { BaseController, Controller, defineRoutes, Get, requestScoped, singleton } from 'plinth-mvc';
import { findUser } from '../common.js';
import { serve } from './serve.js';

/** A controller with four routes, and a service of its own. Every fifth service lives for one request. */
function resource(number: number) {
  const lifetime = number % 5 === 0 ? requestScoped : singleton;

  @lifetime()
  class Users {
    find(id: number) {
      return findUser(id);
    }
  }

  @Controller(`/resource-${number}`)
  class ResourceController extends BaseController {
    constructor(private readonly users: Users) {
      super();
    }

    @Get('/')
    index() {
      return this.success([this.users.find(number)]);
    }

    @Get('/{id:int}')
    @Get('/{id:int}/profile')
    @Get('/owners/{id:int}')
    show(id: number) {
      return this.success(this.users.find(id));
    }
  }

  return ResourceController;
}

export function serveResources(numbers: number[]): Promise<void> {
  const routes = defineRoutes((app) => {
    for (const number of numbers) app.controller(resource(number));
  });
  return serve({ routes, middleware: [] });
}
