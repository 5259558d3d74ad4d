import { BaseController, Controller, type ErrorView, type HttpResponse } from 'plinth-mvc';

/** Draws error pages. Add a method with `@Catch(YourError)` to handle an error class of your own. */
@Controller()
export class ErrorsController extends BaseController {
  show(error: ErrorView): HttpResponse {
    return this.render(error.status === 404 ? 'errors/404' : 'errors/error', { error });
  }
}
