import { BaseController, Get, HttpResponse, ServerRequest, Use } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { boot, serve } from '../harness.js';

/** Passes the request on, as an app's own decorator may. */
function withRequest(_prototype, _name, descriptor) {
  const method = descriptor.value;
  descriptor.value = function (id) {
    return method.call(this, this.request, id);
  };
}

class UserController extends BaseController {
  @Get()
  typed(request: ServerRequest, id: string) {
    return [request, id];
  }

  @Get()
  unused(_: ServerRequest, id: string) {
    return id;
  }

  @Get()
  alone(incoming: ServerRequest) {
    return incoming.getMethod();
  }

  @Get()
  withArgs(_request: ServerRequest, _response: HttpResponse, args: { id: string }) {
    return args.id;
  }

  undecorated(req, res, id) {
    return id;
  }

  @Get()
  handle(request: ServerRequest, response: HttpResponse) {
    return response.withStatus(201);
  }

  @Get()
  idle(_request: ServerRequest) {
    // Nothing reads _request.
    return { _request: this.request.getMethod() };
  }

  @Get()
  optional(request?: ServerRequest) {
    return request ? request.getMethod() : 'none';
  }

  // oxlint-disable no-shadow, no-unused-vars
  @Get()
  shadowed(request: ServerRequest, req: ServerRequest) {
    for (const req of [this.request]) req.getMethod();
    return [this.request].map((request, at) => request.getMethod() + at);
  }

  // oxlint-enable no-shadow, no-unused-vars

  @Use(ServerRequest)
  used(request: ServerRequest, id: string) {
    return request.getMethod() + id;
  }

  @withRequest
  wrapped(request: ServerRequest, id: string) {
    return request.getMethod() + id;
  }

  named(request: string, tab?: string) {
    return [request.length, tab];
  }
}

test.each([
  ['typed', '/u/{id}', "{id} for 'request'"],
  ['unused', '/u/{id}', "{id} for '_'"],
  ['withArgs', '/u/{id}', "{id} for '_request'"],
  ['alone', '/u', "nothing for 'incoming'"],
  ['undecorated', '/u/{id}', "{id} for 'req'"],
  ['handle', '/u', "nothing for 'response'"],
])('%s on %s, which asks for the request or the response, stops the boot', async (action, path, gets) => {
  const booting = boot((r) => r.get(path, [UserController, action]));
  await expect(booting).rejects.toThrow(
    `E_INVALID_ACTION: UserController.${action} gets ${gets} on ${path} (`,
  );
  await expect(booting).rejects.toThrow(/action-call\.test\.ts:\d+\).*this\.request.*@Use\(ServerRequest\)/s);
});

test.each([
  ['idle', '/{id}', { _request: 'GET' }],
  ['optional', '/7', 'none'],
  ['shadowed', '/7', ['GET0']],
  ['used', '/{id}', 'GET7'],
  ['wrapped', '/{id}', 'GET7'],
  ['named', '/{number}', [1, null]],
])('%s on %s works, and so it boots', async (action, path, data) => {
  const { http } = await serve((r) => r.get(path, [UserController, action]));
  expect((await http.get('/7')).body.data).toEqual(data);
});
