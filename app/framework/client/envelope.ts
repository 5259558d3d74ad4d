import type { Notice } from '../http/notice.js';
import type { Envelope } from '../presenter/json-presenter.js';

export function isEnvelope(value: unknown): value is Envelope {
  const { status, data, messages } = Object(value) as Partial<Envelope>;
  return (
    (status === 'success' || status === 'error') &&
    data !== undefined &&
    Array.isArray(messages) &&
    messages.every((notice: Notice | null) => typeof notice?.message === 'string')
  );
}
