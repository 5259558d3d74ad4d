import { isIP } from 'node:net';
import { load } from '../../commonjs.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import type { HeaderBag } from '../message/header-bag.js';

export type ProxyTrust = (address: string) => boolean;

/** Who really asked, and for what, as far as trusted proxies tell. */
export interface Client {
  ip: string;
  scheme: string | undefined;
  host: string | undefined;
}

/** Takes addresses, CIDR ranges, and the names `loopback`, `linklocal` and `uniquelocal`. */
export function trustProxies(proxies: readonly string[]): ProxyTrust | undefined {
  if (proxies.length === 0) return undefined;
  const { compile } = load('@fastify/proxy-addr');
  try {
    const trusts = compile([...proxies]);
    return (address) => trusts(address, 0);
  } catch (cause) {
    const fix = 'List addresses, ranges such as 10.0.0.0/8, or "loopback".';
    throw new PlinthError(
      'E_INVALID_OPTION',
      `trustedProxies (TRUSTED_PROXIES): ${messageOf(cause)}. ${fix}`,
      { cause },
    );
  }
}

/** Walks `X-Forwarded-For` back from the peer, and stops at the first address that is not a trusted proxy. */
export function findClient(peer: string, headers: HeaderBag, trusts: ProxyTrust | undefined): Client {
  let ip = plainAddress(peer);
  if (!trusts?.(ip)) return { ip, scheme: undefined, host: undefined };

  let proxies = 0;
  for (const address of listIn(headers, 'X-Forwarded-For').map(plainAddress).toReversed()) {
    if (!isIP(address) || !trusts(ip)) break;
    ip = address;
    proxies++;
  }
  // Values further left than the trusted proxies' own came from the client.
  const forwarded = (name: string): string | undefined =>
    listIn(headers, name).slice(-Math.max(proxies, 1))[0];
  const scheme = forwarded('X-Forwarded-Proto')?.toLowerCase();
  return {
    ip,
    scheme: scheme === 'https' || scheme === 'http' ? scheme : undefined,
    host: forwarded('X-Forwarded-Host'),
  };
}

function listIn(headers: HeaderBag, name: string): string[] {
  return headers.line(name).match(/[^\s,]+/g) ?? [];
}

/** Drops a port, brackets, and the IPv6 dress of an IPv4 address. */
function plainAddress(address: string): string {
  const [, v6, v4] = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(address) ?? [];
  return (v6 ?? v4 ?? address).replace(/^::ffff:(?=[\d.]+$)/i, '');
}
