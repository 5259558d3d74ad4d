import { createLogger } from 'plinth-mvc';
import { expect, test } from 'vitest';

function logging(options = {}) {
  const lines: string[] = [];
  return { lines, logger: createLogger({ ...options, destination: { write: (line) => lines.push(line) } }) };
}

test('a line is JSON with its fields and those of its parents, from info up', () => {
  const { logger, lines } = logging();
  logger.debug('hidden');
  logger.child({ job: 1 }).info({ title: 'a\nb' }, 'Saved');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { level: 30, msg: 'Saved', job: 1, title: 'a\nb' },
  ]);
});

test.each([
  ['debug', 2],
  ['error', 1],
  ['silent', 0],
])('the level %s lets %i of a debug and an error line through', (level, count) => {
  const { logger, lines } = logging({ level });
  logger.debug('a');
  logger.error('b');
  expect(lines).toHaveLength(count);
});

test('an error keeps its class, its stack and its cause', () => {
  const { logger, lines } = logging();
  logger.error({ err: new TypeError('outer', { cause: new Error('inner') }) }, 'Failed');
  const { err } = JSON.parse(lines[0]);
  expect(err.type).toBe('TypeError');
  expect(err.stack).toMatch(/outer[^]*logger\.test\.ts[^]*inner/);
});

test("a pretty line is for people, and users' text in a field cannot start another", () => {
  const { logger, lines } = logging({ pretty: true });
  logger.info({ requestId: 'r1', title: 'a\nb\u001B[2J' }, 'Saved');
  logger.error({ err: new Error('broken') }, 'Failed');
  expect(lines[0]).toMatch(/^\[[\d:.]+\] INFO: Saved .*"r1".*\n$/);
  expect(lines[0]).not.toContain('\u001B');
  expect(lines[1]).toMatch(/ERROR: Failed[^]*broken\n\s+at .*logger\.test\.ts/);
});
