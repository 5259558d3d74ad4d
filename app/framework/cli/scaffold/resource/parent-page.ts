import type { Changes } from '../changes.js';
import { parseName } from '../names.js';
import { kebabOf } from '../relations.js';
import { addImport, inTurn, replaceOne } from '../source-edits.js';
import type { Member, ResourceData } from './resource-data.js';

/** Has the parent's page list its children. Its controller and its view change together, or neither does. */
export function showOnParent(changes: Changes, { one, many, items, parent }: ResourceData): void {
  const { key, target } = parent!;
  const page = `${parseName(target!.table).kebab}/show`;
  const [controller, view] = [`app/controllers/${kebabOf(target!)}-controller.ts`, parentViewOf(parent!)];
  const section = `${many.kebab}/section`;
  if (!parent!.pageOf || changes.read(view)?.includes(`'${section}'`)) return;

  const resource = `${one.pascal}Resource`;
  const load = `const ${items} = await this.${items}.listUnder({ ${key}: id });`;
  const editController = inTurn(
    replaceOne(
      /constructor\(\s*private readonly \w+: \w+/,
      (start) => `${start}, private readonly ${items}: ${resource}`,
    ),
    replaceOne(
      new RegExp(
        String.raw`(async show\((?:\w+: number, )?id: number\)[^@]*?)return this\.render\('${page}', \{ ?([^{}]*?),?\s*\}\)`,
      ),
      (_, start, data) => `${start}${load}\n    return this.render('${page}', { ${data}, ${items} })`,
    ),
    addImport(`../resources/${one.kebab}-resource.js`, resource),
  );
  const type = `${items}: ResourceList<${one.pascal}Output> | undefined`;
  const include = (row: string): string => `<%~ include('${section}', { ${key}: ${row}.id }) %>`;
  const editView = (text: string): string | undefined => {
    const [tag, start, row] = /(@data \{ (\w+):.*) \} \*\//.exec(text) ?? [];
    return tag && `${text.replace(tag, () => `${start}; ${type} } */`).trimEnd()}\n${include(`it.${row}`)}\n`;
  };

  if (editController(changes.read(controller) ?? '') && editView(changes.read(view) ?? '')) {
    changes.edit(controller, editController, '');
    return changes.edit(view, editView, '');
  }
  changes.note(
    `Could not edit ${controller} and ${view}. To list the ${many.words} there, inject ${resource}, and give the view:\n  ${load}\n` +
      `Add to its @data, and at its end:\n  ${type}\n  ${include(`it.${parent!.name.camel}`)}`,
  );
}

export function parentViewOf({ target }: Member): string {
  return `views/${parseName(target!.table).kebab}/show.eta`;
}
