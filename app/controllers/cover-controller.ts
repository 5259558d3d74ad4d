import { BaseController, Controller, Get, type HttpResponse } from 'plinth-mvc';
import { Storage } from 'plinth-mvc/storage';
import { coverKey } from '../services/article-editor.js';

// A name is never used twice, so what it stands for never changes.
const FOREVER = { 'Cache-Control': 'public, max-age=31536000, immutable' };

@Controller('/covers')
export class CoverController extends BaseController {
  constructor(private readonly storage: Storage) {
    super();
  }

  @Get('/{name:[0-9a-f-]{36}\\.[a-z]+}', { name: 'covers.show' })
  show(name: string): Promise<HttpResponse> {
    return this.storage.response(this.request, coverKey(name), { headers: FOREVER });
  }
}
