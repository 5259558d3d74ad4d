import { Body, Controller, Get, HttpCode, Injectable, Module, Param, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { address, announce, envelope, findUser } from '../common.js';

@Injectable()
class Users {
  find(id: number) {
    return findUser(id);
  }
}

@Controller()
class ApiController {
  constructor(private readonly users: Users) {}

  @Get('users/:id')
  show(@Param('id') id: string) {
    return envelope(this.users.find(Number(id)));
  }

  @Post('echo')
  @HttpCode(200)
  echo(@Body() body: unknown) {
    return envelope(body);
  }
}

@Module({ controllers: [ApiController], providers: [Users] })
class AppModule {}

const app = await NestFactory.create<NestFastifyApplication>(AppModule, new FastifyAdapter(), {
  logger: ['error'],
});
await app.listen(address.port, address.host);
announce(app.getHttpServer());
