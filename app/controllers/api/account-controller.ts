import { BaseController, Body, Controller, Delete, HttpResponse, Post, UnauthorizedError } from 'plinth-mvc';
import { Auth, RequireToken, Tokens } from 'plinth-mvc/auth';
import { passwordAttempts, registrations } from '../../middleware/rate-limits.js';
import { registration, tokenRequest, type Registration, type TokenRequest } from '../../schemas/account.js';
import { Accounts } from '../../services/accounts.js';

@Controller()
export class ApiAccountController extends BaseController {
  constructor(
    private readonly accounts: Accounts,
    private readonly tokens: Tokens,
    private readonly auth: Auth,
  ) {
    super();
  }

  @Post('/users', { name: 'api.users.store', middleware: [registrations] })
  async register(@Body(registration) input: Registration): Promise<HttpResponse> {
    const { id, name, email } = await this.accounts.register(input);
    return this.success({ id, name, email }, { status: 201 });
  }

  @Post('/tokens', { name: 'api.tokens.store', middleware: passwordAttempts })
  async storeToken(@Body(tokenRequest) { name, ...credentials }: TokenRequest): Promise<HttpResponse> {
    const user = await this.accounts.authenticate(credentials);
    if (!user)
      throw new UnauthorizedError('The email or the password is wrong.', { code: 'invalid_credentials' });
    const token = await this.tokens.issue(user.id, { name });
    return this.success(token, { status: 201 }).withHeader('Cache-Control', 'no-store');
  }

  @Delete('/tokens/{id:int}', { name: 'api.tokens.destroy', middleware: [RequireToken] })
  async destroyToken(id: number): Promise<HttpResponse> {
    return (await this.tokens.revoke(this.auth.user.id, id)) ? HttpResponse.empty() : this.show404();
  }
}
