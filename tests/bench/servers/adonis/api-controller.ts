import { inject } from '@adonisjs/core';
import type { HttpContext } from '@adonisjs/core/http';
import { envelope, findUser } from '../common.js';

export class Users {
  find(id: number) {
    return findUser(id);
  }
}

@inject()
export default class ApiController {
  constructor(private readonly users: Users) {}

  show({ params }: HttpContext) {
    return envelope(this.users.find(Number(params.id)));
  }

  echo({ request }: HttpContext) {
    return envelope(request.body());
  }
}
