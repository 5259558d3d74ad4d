import { PlinthError } from '../plinth-error.js';

export interface S3Settings {
  /** What a key is appended to. It ends in a slash. */
  base: string;
  accessKeyId: string;
  secretAccessKey: string;
  /** Default: as the signer reads it from the host, else us-east-1. */
  region: string | undefined;
}

const ENCODE = 'Percent-encode the secret: / is %2F, # is %23, ? is %3F and % is %25.';
const NAME = /^[\w-]+(?:\.[\w-]+)*$/;

/** Stops the boot for a STORAGE_URL that cannot be what was meant. It quotes no part, since any may be the secret. */
export function parseS3Url(text: string): S3Settings {
  const [, scheme, authority = '', path = '', query = ''] =
    /^(s3|s3\+http):\/\/([^/?#]*)([^?]*)(.*)$/.exec(text.trim()) ?? [];
  if (!scheme) throw wrong('It does not start with s3:// or s3+http://.');
  if (`${path}${query}`.includes('@')) throw wrong(`Its secret ends early. ${ENCODE}`);
  if (/\$\{|\{\{/.test(text)) throw wrong('It holds a placeholder that was not filled in.');
  const server = URL.parse(`${scheme === 's3' ? 'https' : 'http'}://${authority}`);
  if (!server || server.pathname !== '/') throw wrong('Its host or its port is not valid.');
  if (!server.username || !server.password) throw wrong('It lacks the key or the secret.');

  const [bucket, ...prefix] = path.replace(/\/$/, '').split('/').slice(1);
  if (bucket === undefined) throw wrong('It names no bucket after the host.');
  if (![bucket, ...prefix].every((name) => NAME.test(name)))
    throw wrong('Its bucket and its prefix may have only A-Z a-z 0-9 _ - and single dots between them.');

  const { region, style = 'path', ...others } = Object.fromEntries(new URLSearchParams(query));
  if (Object.keys(others).length > 0) throw wrong('It has an option other than region and style.');
  if (region !== undefined && !NAME.test(region)) throw wrong('Its region is not a name such as eu-west-1.');
  if (style !== 'path' && style !== 'host') throw wrong('Its style is neither path nor host.');
  const root = style === 'host' ? `${bucket}.${server.host}` : `${server.host}/${bucket}`;
  const base = `${server.protocol}//${[root, ...prefix].join('/')}/`;
  if (!URL.canParse(base)) throw wrong('With style=host, its host must be a name.');
  return { base, accessKeyId: decoded(server.username), secretAccessKey: decoded(server.password), region };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw wrong(`It has a % that encodes nothing. ${ENCODE}`);
  }
}

function wrong(problem: string): PlinthError {
  return new PlinthError(
    'E_INVALID_OPTION',
    `STORAGE_URL must look like s3://key:secret@host/bucket/prefix?region=eu-west-1. ${problem}`,
  );
}
