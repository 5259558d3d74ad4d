import { Agent } from 'node:http';
import { ask } from './ask.mjs';
import { stop } from './command.mjs';
import { format, printTable, withSpread } from './figures.mjs';

const WARM_UP = 10;
const agent = new Agent({ keepAlive: true });

/**
 * Prints each page's time on a small and a large side, which take turns, and gives the ratios by the page's name.
 * A page gives for a side what to ask, and in `shows` a text that the right answer has.
 */
export async function compareSizes(sides, pages, { rounds, rows }) {
  const [table, ratios] = [[], new Map()];
  for (const [name, page] of Object.entries(pages)) {
    const times = [];
    for (let round = -WARM_UP; round < rounds; round++) {
      const pair = [await time(sides[0], page), await time(sides[1], page)];
      if (round >= 0) times.push(pair);
    }
    ratios.set(
      name,
      times.map(([few, many]) => many / few),
    );
    const columns = sides.map(({ size }, at) => [
      `${format(size)} ${rows}`,
      withSpread(
        times.map((pair) => pair[at]),
        1,
      ),
    ]);
    table.push({ Page: name, ...Object.fromEntries(columns), Ratio: withSpread(ratios.get(name), 1) });
  }
  printTable(table);
  return ratios;
}

async function time(side, page) {
  const { path, headers, shows } = page(side);
  const began = performance.now();
  const { status, body } = await ask(side.server.port, { path, headers, agent });
  const took = performance.now() - began;
  if (status !== 200) stop(`With ${side.size} rows, ${path} answers ${status}.`);
  if (!body.includes(shows)) stop(`With ${side.size} rows, ${path} does not show "${shows}".`);
  return took;
}
