import { ask } from '../support/ask.mjs';
import { wrk } from './wrk.mjs';

// `take` gives one figure of one side. A measure that `keepsServer` is given the same warm one in every round;
// the others start their own.

export const throughput = {
  unit: 'requests/s',
  keepsServer: true,
  async take({ server }, request, options) {
    const before = server.cpuSeconds();
    const { requests, seconds } = await wrk(server.port, request, options);
    const busy = (server.cpuSeconds() - before) / seconds;
    return { value: requests / seconds, busy, megabytes: server.peakMegabytes() };
  },
};

export const startUp = {
  unit: 'ms',
  lowerIsBetter: true,
  async take(side, { paths: [path] }) {
    const began = performance.now();
    const server = await side.start();
    const { status } = await ask(server.port, { path });
    const value = performance.now() - began;
    await server.stop();
    if (status !== 200) throw new Error(`The first answer of ${side.name} is ${status}.`);
    return { value };
  },
};

export const memory = {
  unit: 'MB',
  lowerIsBetter: true,
  async take(side, request, options) {
    const server = await side.start();
    await wrk(server.port, request, options);
    const value = server.peakMegabytes();
    await server.stop();
    return { value };
  },
};
