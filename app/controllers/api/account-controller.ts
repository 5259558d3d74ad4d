import {
  BaseController,
  Body,
  Controller,
  Delete,
  type HttpResponse,
  Post,
  Returns,
  UnauthorizedError,
} from 'plinth-mvc';
import { Auth, RequireToken, Tokens, type User } from 'plinth-mvc/auth';
import { messageKey } from 'plinth-mvc/i18n';
import { passwordAttempts, registrations } from '../../middleware/rate-limits.js';
import {
  registration,
  tokenOutput,
  tokenRequest,
  userOutput,
  type Registration,
  type TokenRequest,
} from '../../schemas/account.js';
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
  @Returns(userOutput, { status: 201, summary: 'Register a user' })
  register(@Body(registration) input: Registration): Promise<User> {
    return this.accounts.register(input, this.request);
  }

  @Post('/tokens', { name: 'api.tokens.store', middleware: passwordAttempts })
  @Returns(tokenOutput, {
    status: 201,
    summary: 'Get a token',
    errors: { 401: 'The email or the password is wrong.' },
  })
  async storeToken(@Body(tokenRequest) { name, ...credentials }: TokenRequest): Promise<HttpResponse> {
    const user = await this.accounts.authenticate(credentials, this.request);
    if (!user) throw new UnauthorizedError(messageKey('login.failed'), { code: 'invalid_credentials' });
    const token = await this.tokens.issue(user.id, { name });
    return this.success(token).withHeader('Cache-Control', 'no-store');
  }

  @Delete('/tokens/{id:int}', { name: 'api.tokens.destroy', middleware: [RequireToken] })
  @Returns(null, { summary: 'Revoke a token' })
  async destroyToken(id: number): Promise<HttpResponse> {
    return (await this.tokens.revoke(this.auth.user.id, id)) ? this.success(null) : this.show404();
  }
}
