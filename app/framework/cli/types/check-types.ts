import { ASSET_SOURCES, usesAssets } from '../../asset-paths.js';
import { PlinthError } from '../../plinth-error.js';
import { runCompiler } from '../project.js';
import { TYPES_FOLDER, type Checks } from './generate-types.js';

const IN_VIEW = new RegExp(
  String.raw`^${TYPES_FOLDER}/views/(.+)\.eta\.ts\((\d+),\d+\)(: error TS(\d+).*)`,
  's',
);
const IN_ACTIONS = new RegExp(String.raw`^${TYPES_FOLDER}/actions\.ts\((\d+),\d+\): error TS(\d+)`);
const UNMET_CONSTRAINT = '2344';
// A template is JavaScript, and has no way to give its own variables and parameters a type.
const IMPLICIT_ANY = new Set(['7005', '7006', '7019', '7031', '7034', '7053']);

/**
 * Checks the app. An error in generated code is reported at the view or the action that it stands for. An action
 * that does not fit may work all the same, as may a catalogue with a gap, so those are warnings unless it is `strict`.
 */
export async function checkTypes(
  { views, actions, catalogues }: Checks,
  { strict = false } = {},
): Promise<void> {
  const projects = ['tsconfig.json', ...(usesAssets() ? [`${ASSET_SOURCES}/tsconfig.json`] : [])];
  const outputs = await Promise.all(projects.map((project) => runCompiler('-p', project)));
  const complaints = outputs.flatMap((output) => output.split(/\r?\n(?=\S)/)).filter(Boolean);
  const errors: string[] = [];
  for (const { text, isFatal } of catalogues) {
    if (isFatal || strict) errors.push(text);
    else console.error(`Warning: ${text}`);
  }
  for (const complaint of complaints) {
    const misfits = inAction(complaint, actions);
    if (misfits && !strict) for (const misfit of misfits) console.error(`Warning: ${misfit}`);
    else errors.push(...(misfits ?? inView(complaint, views) ?? [complaint]));
  }
  if (errors.length === 0) return;
  throw new PlinthError(
    'E_TYPE_CHECK',
    `${errors.length} type error${errors.length > 1 ? 's' : ''}.\n${errors.join('\n')}`,
  );
}

function inView(complaint: string, views: Checks['views']): string[] | undefined {
  const [, view = '', line, rest, code = ''] = IN_VIEW.exec(complaint) ?? [];
  if (rest === undefined) return undefined;
  const place = views.get(view)?.lines[Number(line) - 1] ?? 1;
  return IMPLICIT_ANY.has(code) || place === 0 ? [] : [`views/${view}.eta:${place}${rest}`];
}

function inAction(complaint: string, { complaints }: Checks['actions']): string[] | undefined {
  const [, line, code] = IN_ACTIONS.exec(complaint) ?? [];
  const found = complaints[Number(line) - 1];
  if (!found) return undefined;
  // Any other error says that the test could not be made, which is no fault of the action.
  if (code !== UNMET_CONSTRAINT) return [];
  const fields = new Set(Array.from(complaint.matchAll(/"\.?([^"]+)"/g), ([, path]) => path));
  return [
    `${found.place()}: ${found.message}${fields.size > 0 ? ` They differ at ${[...fields].join(', ')}.` : ''}`,
  ];
}
