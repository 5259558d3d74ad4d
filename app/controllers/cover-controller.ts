import { Controller, Get, HttpResponse } from 'plinth-mvc';
import { Covers } from '../services/covers.js';

// A name is never used twice, so what it stands for never changes.
const FOREVER = { 'Cache-Control': 'public, max-age=31536000, immutable' };

@Controller('/covers')
export class CoverController {
  constructor(private readonly covers: Covers) {}

  @Get('/{name:[0-9a-f-]{36}\\.[a-z]+}', { name: 'covers.show' })
  show(name: string): HttpResponse {
    return HttpResponse.file(this.covers.pathOf(name), { headers: FOREVER });
  }
}
