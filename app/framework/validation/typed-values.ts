import { choicesPhrase } from '../http/text/phrases.js';
import type { Wording } from '../wording/wording.js';
import { labelIn } from './labels.js';
import { withoutOwnFields } from './own-fields.js';
import { isSecretName, passwordsIn } from './secret-names.js';

const MOST_LABELS = 5;

/** What may be stored of a form's fields: no secret, and none of the framework's own. */
export function keepableValues(fields: object): unknown {
  const isPassword = passwordsIn(fields);
  const json = JSON.stringify(withoutOwnFields(fields), (key, value: unknown) =>
    isSecretName(key) || isPassword(key) ? undefined : value,
  );
  return JSON.parse(json);
}

/** Cuts the longest texts until the values take at most `room` bytes as JSON. `loss` tells the visitor. */
export function fitValues(
  values: unknown,
  room: number,
  wording: Wording,
): { values: unknown; loss?: string } {
  if (sizeOf(values) <= room) return { values };
  let [fits, fails] = [-1, room];
  while (fails - fits > 1) {
    const length = Math.floor((fits + fails) / 2);
    if (Buffer.byteLength(cutTo(length, values).json) <= room) fits = length;
    else fails = length;
  }
  if (fits < 1) return { values: {}, loss: wording.say('form.nothingKept') };
  const { json, cut } = cutTo(fits, values);
  const labels = [...cut].slice(0, MOST_LABELS).map((key) => labelIn(wording, key.slice(0, 50)));
  const named = choicesPhrase([...labels, ...(cut.size > MOST_LABELS ? [wording.say('form.more')] : [])])(
    wording,
  );
  return { values: JSON.parse(json), loss: wording.say('form.cutShort', { labels: named }) };
}

export function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

function cutTo(length: number, values: unknown): { json: string; cut: Set<string> } {
  const cut = new Set<string>();
  let name = '';
  const json = JSON.stringify(values, (key, value: unknown) => {
    if (!/^\d+$/.test(key)) name = key;
    if (typeof value !== 'string' || value.length <= length) return value;
    cut.add(name);
    return value.slice(0, length).replace(/[\ud800-\udbff]$/, '');
  });
  return { json, cut };
}
