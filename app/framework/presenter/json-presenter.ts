import { injectable } from '../container/decorators.js';
import { HttpResponse, jsonTextResponse } from '../http/http-response.js';
import { toNotices, type Notice, type Notices } from '../http/notice.js';
import { MetadataProvider } from './metadata-provider.js';
import { Serializer } from './serializer.js';

/** The shape of every JSON answer. */
export interface Envelope<Data = unknown> {
  status: 'success' | 'error';
  data: Data | null;
  messages: Notice[];
  meta?: object;
}

export interface SuccessOptions {
  /** Default 200. */
  status?: number;
  messages?: Notices;
}

/** Makes every JSON answer. Provide a subclass that overrides `present()` to change them all. */
@injectable()
export class JsonPresenter {
  constructor(
    protected readonly serializer: Serializer,
    protected readonly metadataProvider: MetadataProvider,
  ) {}

  success(data: unknown, options?: SuccessOptions): HttpResponse {
    const status = options?.status ?? 200;
    if (status === 204 || status === 304) return HttpResponse.empty(status);
    const messages = options?.messages === undefined ? [] : toNotices(options.messages, 'success');
    return this.present({ status: 'success', data: data ?? null, messages }, status);
  }

  error(status: number, messages: Notices): HttpResponse {
    return this.present({ status: 'error', data: null, messages: toNotices(messages, 'error') }, status);
  }

  protected present(envelope: Envelope, status: number): HttpResponse {
    const meta = this.metadataProvider.metadata();
    return jsonTextResponse(this.serializer.serialize(meta ? { ...envelope, meta } : envelope), { status });
  }
}
