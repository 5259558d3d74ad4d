import { PlinthError } from '../../plinth-error.js';
import { runCompiler } from '../project.js';
import { TYPES_FOLDER, type ViewChecks } from './generate-types.js';

const IN_VIEW = new RegExp(
  String.raw`^${TYPES_FOLDER}/views/(.+)\.eta\.ts\((\d+),\d+\)(: error TS(\d+).*)`,
  's',
);
// A template is JavaScript, and has no way to give its own variables and parameters a type.
const IMPLICIT_ANY = new Set(['7005', '7006', '7019', '7031', '7034', '7053']);

/** Checks the app and its typed views. A view's errors are reported at its `.eta` file and line. */
export async function checkTypes(checks: ViewChecks): Promise<void> {
  const complaints = (await runCompiler('-p', 'tsconfig.json')).split(/\r?\n(?=\S)/).filter(Boolean);
  const errors = complaints.flatMap((complaint) => {
    const [, view = '', line, rest, code = ''] = IN_VIEW.exec(complaint) ?? [];
    if (rest === undefined) return [complaint];
    return IMPLICIT_ANY.has(code)
      ? []
      : [`views/${view}.eta:${checks.get(view)?.lines[Number(line) - 1] ?? 1}${rest}`];
  });
  if (errors.length === 0) return;
  throw new PlinthError(
    'E_TYPE_CHECK',
    `${errors.length} type error${errors.length > 1 ? 's' : ''}.\n${errors.join('\n')}`,
  );
}
