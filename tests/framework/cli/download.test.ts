import { expect, test } from 'vitest';
import { proxyServer, proxyVariables } from '../client/proxy-server.js';
import { remote } from '../client/remote.js';
import { rss } from '../feeds/samples.js';
import { CLI, run } from './example-copy.js';

test.each(['feed read', 'xml records --record item'])(
  '%s goes through the proxy, and keeps the cookie of a redirect',
  async (command) => {
    const proxy = await proxyServer();
    const { url } = await remote((response, { headers }) =>
      headers.cookie === 'seen=1'
        ? response.end(rss('<title>Low water</title>'))
        : response.writeHead(302, { Location: '/', 'Set-Cookie': 'seen=1; Path=/' }).end(),
    );
    const { out } = await run(
      '.',
      CLI,
      [...command.split(' '), url],
      proxyVariables({ HTTP_PROXY: proxy.url }),
    );
    expect(out).toContain('Low water');
    expect(proxy.seen).toHaveLength(2);
  },
);
