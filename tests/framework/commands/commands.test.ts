import { defineRoutes, injectable, requestScoped, ServerRequest } from 'plinth-mvc';
import { Command, type CommandInput } from 'plinth-mvc/commands';
import { createTestApp } from 'plinth-mvc/testing';
import { expect, onTestFinished, test } from 'vitest';
import { definitionsOf } from '../../../app/framework/commands/command.js';

async function startApp() {
  const app = await createTestApp(() => ({ routes: defineRoutes(() => {}) }));
  onTestFinished(app.close);
  return app;
}

@Command('echo', {
  summary: 'Repeat the words.',
  args: '<first> [more...]',
  flags: { loud: { help: 'Shout' }, to: { help: 'Who listens', value: 'name' } },
})
class Echo {
  run({ args, flags, print }: CommandInput) {
    print(args.join('|'));
    print(JSON.stringify(flags));
  }
}

test('a command gets its arguments and flags, and all that follows -- is an argument', async () => {
  const { run } = await startApp();
  expect(await run(Echo, 'a', '--to', 'Ada', 'b c', '--loud')).toBe('a|b c\n{"to":"Ada","loud":true}\n');
  expect(await run(Echo, '--', '--help', '-h')).toBe('--help|-h\n{}\n');
});

test('help and wrong calls are answered from the declaration', async () => {
  const { run } = await startApp();
  expect(await run(Echo, '-h')).toBe(
    'Usage: plinth run echo <first> [more...]\n\nRepeat the words.\n\n  --loud       Shout\n  --to <name>  Who listens\n',
  );
  await expect(run(Echo)).rejects.toThrow('E_USAGE: Write it as: plinth run echo <first> [more...]');
  await expect(run(Echo, 'a', '--lod')).rejects.toThrow("'--lod'. See plinth run echo --help.");
});

test('what is printed keeps its lines and tabs, and cannot steer a terminal', async () => {
  const { run } = await startApp();
  expect(await run(Echo, 'a\tb\r\nc\u001B[2J\rd\u009B')).toBe('a\tb\r\nc\uFFFD[2J\uFFFDd\uFFFD\n{}\n');
});

test('a dependency on the request is refused, with the way to it', async () => {
  @requestScoped()
  class Basket {
    constructor(readonly request: ServerRequest) {}
  }
  @injectable()
  class Till {
    constructor(readonly basket: Basket) {}
  }
  @Command('pay', { summary: 'Pay' })
  class Pay {
    constructor(readonly till: Till) {}
    run() {}
  }
  const { run } = await startApp();
  await expect(run(Pay)).rejects.toThrow('needs it: Pay -> Till -> Basket -> ServerRequest.\nTake');
});

test('each run has request-scoped services of its own', async () => {
  @requestScoped()
  class Counter {
    count = 0;
  }
  @Command('count', { summary: 'Count' })
  class Count {
    constructor(readonly counter: Counter) {}
    run({ print }) {
      print(`${++this.counter.count}`);
    }
  }
  const { run } = await startApp();
  expect([await run(Count), await run(Count)]).toEqual(['1\n', '1\n']);
});

test('a list with a mistake in it names the fix', () => {
  class Undecorated extends Echo {}
  @Command('echo', { summary: 'Again' })
  class Again extends Echo {}
  expect(() => definitionsOf([Undecorated])).toThrow('Undecorated is not a command. Decorate');
  expect(() => definitionsOf([Echo, Again])).toThrow("Echo and Again are both named 'echo'. Change");
  expect(() => definitionsOf({ Echo } as never)).toThrow('as a list of classes');
  expect([...definitionsOf([Echo, Echo]).keys()]).toEqual(['echo']);
});

test.each([
  ['--all', { summary: 'S' }, 'a name'],
  ['two words', { summary: 'S' }, 'a name'],
  ['a', undefined, 'a summary'],
  ['a', { summary: 'S', args: 'email' }, 'args such as'],
  ['a', { summary: 'S', args: '[a] <b>' }, 'args such as'],
  ['a', { summary: 'S', flags: { '--all': { help: 'H' } } }, 'flags with names'],
  ['a', { summary: 'S', flags: { help: { help: 'H' } } }, 'flags with names'],
])('@Command(%j, %j) is refused', (name, options, wanted) => {
  class Wrong extends Echo {}
  expect(() => Command(name, options!)(Wrong)).toThrow(`The command Wrong needs ${wanted}`);
});
