import { BaseController } from '../controllers/context.js';
import { Controller, Get } from '../controllers/decorators.js';
import { HttpResponse } from '../http/http-response.js';
import { PublishedDocument } from './published-document.js';
import { referenceFile, referencePage } from './reference-page.js';

/**
 * Serves the app's OpenAPI document at `openapi.json`, and a reference to browse at `docs`.
 *
 * @example app.router('api', { prefix: '/api', renderer: 'json' }, (r) => r.controller(OpenApiController));
 */
@Controller()
export class OpenApiController extends BaseController {
  /** @internal Its routes are no part of the API. */
  static readonly isUndescribed = true;

  /** @internal */
  constructor(private readonly published: PublishedDocument) {
    super();
  }

  @Get('/openapi.json', { name: 'openapi.document' })
  async document(): Promise<HttpResponse> {
    return HttpResponse.json(await this.published.read());
  }

  @Get('/docs', { name: 'openapi.docs' })
  docs(): HttpResponse {
    const urlOf = (file: string): string => this.urlFor('openapi.file', { file });
    return referencePage(this.published.title, this.urlFor('openapi.document'), urlOf);
  }

  @Get('/docs/{file}', { name: 'openapi.file' })
  file(file: string): HttpResponse {
    return referenceFile(file) ?? this.show404();
  }
}
