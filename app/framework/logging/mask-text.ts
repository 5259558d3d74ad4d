import { MASK } from './mask.js';

const SECRET = String.raw`[\w-]*(?:passw(?:or)?d|secret|token|api[_-]?key|private[_-]?key|authorization|cookie)[\w-]{0,40}`;
const SECRET_NAME = new RegExp(`^${SECRET}$|_(?:key|pass)$`, 'i');
// `password: 'x'`, `"token": "x"` and `api_key=x`, but not a type or a variable as in `password: string`.
const ASSIGNED = new RegExp(
  String.raw`(\b${SECRET}["']?(?:\s*[:=]\s*(?=["'\`])|=))(?:(["'\`]).*?\2|[^\s&"']+)`,
  'gi',
);

/** Hides what looks secret in free text: passwords in URLs, bearer tokens, assignments, and secret variables' values. */
export function maskText(text: string, variables: NodeJS.Dict<string> = process.env): string {
  const values = Object.entries(variables).flatMap(([name, value = '']) =>
    SECRET_NAME.test(name) && value.length >= 6 ? [value] : [],
  );
  return values
    .reduce((masked, value) => masked.replaceAll(value, MASK), text)
    .replaceAll(/(:\/\/[^\s/:@]*:)[^\s/]+@/g, `$1${MASK}@`)
    .replaceAll(/\b(Bearer|Basic) [\w+/=.~-]{8,}/g, `$1 ${MASK}`)
    .replaceAll(ASSIGNED, `$1$2${MASK}$2`);
}
