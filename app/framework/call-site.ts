import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/gm;

/** The callers of this function, the nearest first, and those that await them. */
export function stackFrames(depth: number): { file: string; line: string }[] {
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  const { stack = '' } = new Error('trace');
  Error.stackTraceLimit = usual;
  return Array.from(stack.matchAll(FRAME), ([, file = '', line = '']) => ({
    file: (file.startsWith('file:') ? fileURLToPath(file) : file).replaceAll('\\', '/'),
    line,
  }));
}

/** The file and line of the nearest caller in the app's own code. */
export function callSite(depth = 10): string | undefined {
  const frames = stackFrames(depth);
  // Source maps give another folder than the one that this file runs from.
  const framework = `${dirname(frames[0]!.file)}/`;
  const caller = frames.find(
    ({ file }) => !file.startsWith(framework) && !/^node:|\/node_modules\//.test(file),
  );
  return caller && `${relative('.', caller.file)}:${caller.line}`;
}
