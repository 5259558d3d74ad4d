// How a spreadsheet names a related row: by its label, and with its id too where the label would not lead back to it.
import type { Link } from './link.js';
import type { Related } from './schemas.js';

const SEPARATORS = /[,;\r\n]/g;
const NUMBERED = /^(.*?)\s*#(\d{1,15})$/s;

export function cellFor(link: Link, rows: readonly Related[], shared: ReadonlySet<unknown>): string {
  const names = rows.map(({ id, label }) => {
    if (label === `#${id}`) return label;
    const plain = (link.isMany ? label.replaceAll(SEPARATORS, ' ') : label).trim();
    return plain === label && !shared.has(label) && !NUMBERED.test(label) ? label : `${plain} #${id}`;
  });
  return names.join(', ');
}

export function namesIn(link: Link, cell: string): string[] {
  return (link.isMany ? cell.split(SEPARATORS) : [cell]).map((name) => name.trim()).filter(Boolean);
}

/** The rows that a name may mean: none, the one, or two of several. */
export async function rowsNamed(link: Link, name: string): Promise<Related[]> {
  const [, label = '', id] = NUMBERED.exec(name) ?? [];
  const [numbered] = await link.among(id ? [Number(id)] : []);
  const bare = (text: string): string => text.replaceAll(/[\s,;]/g, '');
  if (numbered && (!label || bare(label) === bare(numbered.label))) return [numbered];
  const rows = await link.labelled(name);
  const exact = rows.filter((row) => row.label === name);
  return exact.length > 0 ? exact : rows;
}
