// Loaded into the server with --import, to report what cannot be seen from outside.
import { subscribe } from 'node:diagnostics_channel';
import { writeFileSync } from 'node:fs';

const commands = {
  memory() {
    // The second collection frees the buffers whose owners the first one found dead.
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external, rss } = process.memoryUsage();
    return { live: (heapUsed + external) / 1e6, resident: rss / 1e6 };
  },

  /** Only for the last step: a list of all requests would itself look like a leak. */
  recordRequests({ file }) {
    const ids = [];
    subscribe('http.server.request.start', ({ request }) => ids.push(request.headers['x-soak-id']));
    process.on('exit', () => writeFileSync(file, JSON.stringify(ids)));
    return {};
  },
};

process.on('message', (message) => process.send(commands[message.command](message)));
process.channel.unref();
