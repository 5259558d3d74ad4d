import { usageError } from '../command.js';
import type { Changes } from './changes.js';
import type { Field } from './fields.js';
import { FIRST_SET, ownTemplates, ownTemplatesWithout } from './templates.js';

const TYPES = ['string', 'text', 'int', 'decimal', 'boolean', 'date', 'datetime', 'references'];

/** Whether the app's own templates keep it to the first set. It throws if the fields or `flag` need more than that has. */
export function usesFirstSet(changes: Changes, fields: readonly Field[], flag?: string): boolean {
  const own = [...ownTemplates(FIRST_SET), ...ownTemplatesWithout('indexes', ['migration-create'])].join(
    ' and ',
  );
  if (!own) return false;
  const field = fields.find(({ type, index, role }) => !TYPES.includes(type) || index || role);
  const wanted = flag ?? (field && (field.role ? `--${field.role}` : `The field ${field.name.camel}`));
  const fix = `make your changes in copies of Plinth's present templates, and delete ${own}.`;
  if (wanted) throw usageError(`${wanted} needs newer templates than this app's own. To use it, ${fix}`);
  changes.note(`For relations, policies and lists with search, ${fix}`);
  return true;
}
