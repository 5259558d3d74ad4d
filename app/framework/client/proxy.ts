import { BlockList, isIP } from 'node:net';
import { load } from '../commonjs.js';
import { basicCredentials } from '../http/fetch/fetch-headers.js';
import { PlinthError } from '../plinth-error.js';

type Dispatcher = NonNullable<RequestInit['dispatcher']>;

export interface Proxy {
  /** What messages call it, since its address may hold a password. */
  variable: string;
  dispatcher: Dispatcher;
}

const dispatchers = new Map<string, Dispatcher>();

/** The proxy that the environment names for `url`, if any. */
export function proxyFor(url: URL): Proxy | undefined {
  const [variable, address] = firstSet(`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy') ?? [];
  const [, exceptions = ''] = firstSet('no_proxy') ?? [];
  if (!variable || !address || exceptions.split(/[\s,]+/).some((entry) => covers(entry, url)))
    return undefined;
  if (!dispatchers.has(address)) dispatchers.set(address, dispatcherFor(address, variable));
  return { variable, dispatcher: dispatchers.get(address)! };
}

function firstSet(...names: string[]): [name: string, value: string] | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name): [string, string] => [name, process.env[name]?.trim() ?? ''])
    .find(([, value]) => value !== '');
}

/** Whether an entry of NO_PROXY is for `url`. undici's own reading of them knows no ranges, nor a bare `::1`. */
function covers(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const [wanted, host] = [bare(name), bare(url.hostname)];
  return isIP(host) ? isInRange(host, wanted) : `.${host}`.endsWith(`.${wanted}`);
}

function bare(host: string): string {
  return host.toLowerCase().replaceAll(/^\*?\.|[[\]]|\.$/g, '');
}

function isInRange(address: string, range: string): boolean {
  const [family, width] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [, start = range, bits = width] = /^(.*)\/(\d+)$/.exec(range) ?? [];
  if (isIP(start) !== isIP(address) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(start, Number(bits), family);
  return list.check(address, family);
}

function dispatcherFor(address: string, variable: string): Dispatcher {
  const whole = address.includes('://') ? address : `http://${address}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  // After a raw "/", "?" or "#" in a password, its start would be taken for the host and port.
  if (!url || !/^https?:$/.test(url.protocol) || `${url.pathname}${url.search}${url.hash}`.includes('@')) {
    throw new PlinthError(
      'E_INVALID_OPTION',
      `${variable} is no http:// or https:// proxy. Write it as http://user:password@host:port, with the password percent-encoded.`,
    );
  }
  return new (load('undici').ProxyAgent)({
    uri: url.origin,
    token: url.username || url.password ? basicCredentials(`${url.username}:${url.password}`) : undefined,
    // Many proxies open tunnels to port 443 alone, so plain HTTP is handed over as it is.
    proxyTunnel: false,
  });
}
