import { readFile } from 'node:fs/promises';
import { FetchClient } from '../../client/index.js';
import { FeedReader, parseFeed } from '../../feeds/index.js';
import { createLogger } from '../../logging/logger.js';
import { PlinthError } from '../../plinth-error.js';
import { countFlag, isUrl, plain, print, table, usageError, type Command } from '../command.js';

const newReader = (): FeedReader =>
  new FeedReader(new FetchClient({ proxyFromEnv: true }), createLogger({ level: 'silent' }));

export const read: Command = {
  args: '<url|file>',
  flags: {
    count: { value: 'n', help: 'Show only the first n items' },
    timezone: { value: 'zone', help: 'The zone of dates that name none. Default: UTC' },
    charset: { value: 'name', help: 'The charset of a feed that names none, or the wrong one' },
    json: { help: 'Print the whole feed as JSON' },
  },
  async run(input) {
    const [source = ''] = input.args;
    const count = countFlag(input, 'count');
    const options = {
      timezone: input.flags.timezone as string | undefined,
      charset: input.flags.charset as string | undefined,
    };
    const feed = isUrl(source)
      ? (await newReader().read(source, options)).feed!
      : parseFeed(await readFile(source), { ...options, maxSize: Infinity });
    const items = feed.items.slice(0, count);
    if (input.flags.json) return print(JSON.stringify({ ...feed, items }, null, 2));

    print(`${plain(feed.title)} (${feed.format}, ${feed.items.length} items)`);
    for (const { title = '(no title)', published, updated, link = '' } of items) {
      print(`\n${plain(title)}\n  ${plain(`${(published ?? updated)?.toISOString() ?? ''} ${link}`)}`);
    }
  },
};

export const discover: Command = {
  args: '<url>',
  async run({ args: [address = ''] }) {
    if (!isUrl(address))
      throw usageError(`${JSON.stringify(address)} is not a URL such as https://example.com.`);
    const links = await newReader().discover(address);
    if (links.length === 0) throw new PlinthError('E_NO_FEED', 'The page links to no feed.');
    print(table(links.map(({ format, url, title = '' }) => [format, plain(url), plain(title)])));
  },
};
