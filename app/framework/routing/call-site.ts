import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The file and line of the nearest caller outside this folder: where the app declares a route. */
export function callSite(): string {
  const frames = [...(new Error('trace').stack ?? '').matchAll(/^\s+at (?:.*? \()?(.+):(\d+):\d+\)?$/gm)].map(
    ([, file = '', line]) => ({ file: file.startsWith('file:') ? fileURLToPath(file) : file, line }),
  );
  const caller = frames.find(({ file }) => dirname(file) !== dirname(frames[0]!.file));
  return caller ? `${relative('.', caller.file)}:${caller.line}` : 'the routes';
}
