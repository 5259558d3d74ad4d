// Spans for OpenTelemetry. Its API is loaded only in a process that has registered a tracer provider.
import type { Attributes, Context, Span } from '@opentelemetry/api';
import { finishesWithin } from '../async.js';
import { load } from '../commonjs.js';
import { codeOf } from '../plinth-error.js';

/** A trace as it travels in headers, or with a job. */
export type Carrier = Record<string, string>;

export interface SpanOptions {
  kind?: 'SERVER' | 'CLIENT' | 'CONSUMER' | 'INTERNAL';
  /** Never a user's value. */
  attributes?: Attributes;
  /** The trace to go on with, in place of the current one. */
  from?: Carrier;
}

/** Where every copy of the API, version 1, keeps what has been registered. */
const REGISTRY = Symbol.for('opentelemetry.js.api.1');
const TIME_TO_SEND = 1000;
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'CONNECT', 'OPTIONS', 'TRACE', 'PATCH']);

const api = (): ReturnType<typeof load<'@opentelemetry/api'>> => load('@opentelemetry/api');

export function isTracing(): boolean {
  return (globalThis as { [REGISTRY]?: { trace?: unknown } })[REGISTRY]?.trace !== undefined;
}

export function currentSpan(): Span | undefined {
  return isTracing() ? api().trace.getActiveSpan() : undefined;
}

/** Runs `work` in a span, which ends with it. Of an error it keeps the kind alone, as a message may quote a value. */
export function inSpan<T>(
  name: string,
  { kind = 'INTERNAL', attributes, from }: SpanOptions,
  work: (span: Span) => T,
): T {
  const { context, propagation, ROOT_CONTEXT, SpanKind, trace } = api();
  const parent: Context = from ? propagation.extract(ROOT_CONTEXT, from) : context.active();
  return trace
    .getTracer('plinth-mvc')
    .startActiveSpan(name, { kind: SpanKind[kind], attributes }, parent, (span) => {
      const fail = (error: unknown): never => {
        markFailed(span, kindOf(error));
        span.end();
        throw error;
      };
      try {
        const result = work(span);
        if (result instanceof Promise) return result.then((value: unknown) => (span.end(), value), fail) as T;
        span.end();
        return result;
      } catch (error) {
        return fail(error);
      }
    });
}

/** Notes an HTTP status on a span, which has failed if that is `failsFrom` or more. */
export function noteStatus(span: Span, status: number, failsFrom: number): void {
  span.setAttribute('http.response.status_code', status);
  if (status >= failsFrom) markFailed(span, String(status));
}

/** A client can send any word as its method, and would so name spans. */
export function knownMethod(method: string): string {
  return METHODS.has(method) ? method : '_OTHER';
}

/** The current trace, to be sent on. Baggage stays behind, since a client may have put anything in it. */
export function carrier(): Carrier | undefined {
  const span = currentSpan();
  if (!span) return undefined;
  const { propagation, ROOT_CONTEXT, trace } = api();
  const carried = {};
  propagation.inject(trace.setSpan(ROOT_CONTEXT, span), carried);
  return carried;
}

/** What ties a log line to the current span. */
export function traceFields(): { trace_id?: string; span_id?: string } {
  const ids = currentSpan()?.spanContext();
  return ids ? { trace_id: ids.traceId, span_id: ids.spanId } : {};
}

/** Has the SDK send the spans that it still holds, and says whether it did so in time. */
export async function sendSpans(): Promise<boolean> {
  if (!isTracing()) return true;
  // The API has no word for this, but the SDK's provider behind its proxy has.
  const proxy = api().trace.getTracerProvider() as { getDelegate?(): { forceFlush?(): Promise<void> } };
  const sending = Promise.resolve(proxy.getDelegate?.().forceFlush?.());
  return finishesWithin(sending, TIME_TO_SEND).catch(() => false);
}

function markFailed(span: Span, type: string): void {
  span.setAttribute('error.type', type).setStatus({ code: api().SpanStatusCode.ERROR });
}

function kindOf(error: unknown): string {
  const code = codeOf(error);
  if (typeof code === 'string') return code;
  return error instanceof Error ? error.name : '_OTHER';
}
