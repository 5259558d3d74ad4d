import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runLastFirst } from '../../async.js';
import type { Reader } from '../../wording/reader.js';
import { phrase } from '../../wording/wording.js';
import { IncomingBody, type BodyOwner } from '../body/incoming-body.js';
import { MessageBody } from '../body/message-body.js';
import { BadRequestError } from '../http-error.js';
import type { HttpResponse } from '../http-response.js';
import { Uri } from '../message/uri.js';
import { comesFromPage, type RefuseFiles } from '../uploads/excess-files.js';
import { FormReading } from '../uploads/form-reading.js';
import type { Arrival } from './arrival.js';
import { Allowance, DEFAULT_LIMITS, type RequestLimits } from './limits.js';
import type { MatchedRoute } from './matched-route.js';
import { findClient, type Client, type ProxyTrust } from './proxies.js';

/** How the route that takes a request wants its body read. */
export interface BodyRules {
  readonly limits: RequestLimits;
  readonly streamLimit: number | undefined;
}

type Parsers<Request> = ReadonlyMap<string, (text: string, request: Request) => unknown>;

/** What an app lays down for all of its requests. */
export interface ExchangeSettings<Request> {
  readonly parsers: Parsers<Request>;
  readonly trusts: ProxyTrust | undefined;
  readonly tempDir: string | undefined;
  /** Makes the error that sends a page's form back when its files are over the limits. */
  readonly refuseFiles?: RefuseFiles;
  /** The rules to go by until the route is known. */
  rulesFor(exchange: Exchange<Request>): BodyRules;
}

const OUTSIDE_ANY_APP: BodyRules = { limits: DEFAULT_LIMITS, streamLimit: undefined };
const STANDALONE = {
  parsers: new Map<string, never>(),
  trusts: undefined,
  tempDir: undefined,
  rulesFor: (): BodyRules => OUTSIDE_ANY_APP,
};

/** What all `with...` copies of one request share, from its arrival until it has been answered. */
export class Exchange<Request> implements BodyOwner {
  parsers: Parsers<Request>;
  /** The nonce that a view asked for, for the Content-Security-Policy to allow. */
  nonce: string | undefined;
  /** Whether an error has been answered, also where the answer is a redirect. */
  failed = false;
  /** Set by a view that shows a form which has come back, to finish the page once all its fields are known. */
  finishPage: ((page: HttpResponse) => HttpResponse) | undefined;
  /** How far the page's forms have got. */
  drawing: object | undefined;
  /** Whether the page has fields that belong to one version of a row. */
  showsEditForm = false;
  /** Set in an app that has catalogues. */
  reader: Reader | undefined;
  /** Set in development. */
  queries: { count: number; ms: number } | undefined;
  route: MatchedRoute | undefined;
  /** Asked before the route's action. It answers if the route was only the likely one, and another is meant. */
  detour: ((request: Request) => Promise<HttpResponse | undefined>) | undefined;
  #id: string | undefined;
  #uri: Uri | undefined;
  #body: MessageBody | undefined;
  #rules: BodyRules | undefined;
  #allowance: Allowance | undefined;
  #forms: Map<MessageBody, FormReading> | undefined;
  #folder: Promise<string> | undefined;
  #cleanups: (() => unknown)[] | undefined;
  #ended = false;

  constructor(
    readonly arrival: Arrival,
    private readonly settings: ExchangeSettings<Request> = STANDALONE,
  ) {
    this.parsers = settings.parsers;
  }

  get id(): string {
    return (this.#id ??= randomUUID());
  }

  get client(): Client {
    const { serverParams, headers } = this.arrival;
    return findClient(String(serverParams.REMOTE_ADDR ?? ''), headers, this.settings.trusts);
  }

  /** The host that a trusted proxy says was asked for. */
  get forwardedHost(): string | undefined {
    return this.settings.trusts && this.client.host;
  }

  get uri(): Uri {
    return (this.#uri ??= this.#readUri());
  }

  get body(): MessageBody {
    return (this.#body ??= new MessageBody(new IncomingBody(this, this.arrival.headers, this.arrival)));
  }

  get allowance(): Allowance {
    return (this.#allowance ??= new Allowance(this.#currentRules().limits));
  }

  get streamLimit(): number | undefined {
    return this.#currentRules().streamLimit;
  }

  get refuseFiles(): RefuseFiles | undefined {
    return comesFromPage(this.arrival.headers) ? this.settings.refuseFiles : undefined;
  }

  get hasReadForm(): boolean {
    return [...(this.#forms?.values() ?? [])].some((form) => !form.isHeld);
  }

  get needsCleanup(): boolean {
    return this.#cleanups !== undefined;
  }

  follow(rules: BodyRules): void {
    this.#rules = rules;
    this.#allowance?.restrictTo(rules.limits);
    // A page's files that were read under higher limits are refused where its session is open, to keep the text.
    const early = this.#forms && [...this.#forms.values()].find((form) => form.isHandedOut);
    if (early) this.detour ??= () => early.whole().then(() => undefined);
  }

  resetBody(): void {
    this.#body?.reset();
  }

  /** A fresh exchange for the same request, so that one request object can be handled more than once. */
  renew(settings: ExchangeSettings<Request>): Exchange<Request> {
    const { method, target, headers, serverParams } = this.arrival;
    const read = this.#body?.source;
    const arrival: Arrival = read
      ? {
          method,
          target,
          serverParams,
          headers: headers.without('Content-Encoding'),
          size: read.size,
          open: () => read.open(),
        }
      : this.arrival;
    const renewed = new Exchange(arrival, settings);
    if (this.parsers !== this.settings.parsers)
      renewed.parsers = new Map([...settings.parsers, ...this.parsers]);
    return renewed;
  }

  multipart(body: MessageBody, contentType: string): FormReading {
    const forms = (this.#forms ??= new Map<MessageBody, FormReading>());
    if (!forms.has(body)) forms.set(body, new FormReading(body, contentType, this));
    return forms.get(body)!;
  }

  /** A new path in a private folder that is removed when the request ends. */
  async temporaryPath(): Promise<string> {
    if (this.#ended) throw new BadRequestError(phrase('request.alreadyEnded'));
    if (!this.#folder) {
      const folder = (this.#folder = mkdtemp(join(this.settings.tempDir ?? tmpdir(), 'plinth-')));
      this.onEnd(async () => rm(await folder, { recursive: true, force: true, maxRetries: 3 }));
    }
    return join(await this.#folder, randomUUID());
  }

  onEnd(cleanup: () => unknown): void {
    (this.#cleanups ??= []).push(cleanup);
  }

  /** Runs the clean-ups, the last one first. A failing one is reported, and the others still run. */
  end(report: (error: unknown) => void): Promise<void> | undefined {
    this.#ended = true;
    return this.#cleanups && runLastFirst(this.#cleanups, report);
  }

  #currentRules(): BodyRules {
    if (!this.#rules) {
      // Finding the rules may run an identity that reads the query, which needs limits in turn.
      this.#rules = OUTSIDE_ANY_APP;
      this.follow(this.settings.rulesFor(this));
    }
    return this.#rules;
  }

  #readUri(): Uri {
    const { target, headers, serverParams } = this.arrival;
    const { scheme = serverParams.REQUEST_SCHEME, host = headers.line('Host') } = this.client;
    try {
      if (/^https?:\/\//i.test(target)) return new Uri(target);
      if (/[/?#@\\]/.test(host)) throw new Error(`"${host}" is more than a host and a port.`);
      return new Uri(`${scheme}://${host || 'localhost'}${target.startsWith('/') ? target : ''}`);
    } catch (cause) {
      throw new BadRequestError(phrase('request.malformedAddress'), { cause });
    }
  }
}
