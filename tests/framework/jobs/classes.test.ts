import { injectable, provide, requestScoped, ServerRequest, singleton } from 'plinth-mvc';
import { Job, Jobs, SendMail } from 'plinth-mvc/jobs';
import { MailTransport, RecipientsRefusedError, type MailMessage } from 'plinth-mvc/mail';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { boot, folderWith } from '../harness.js';
import { jobThat, queueOf } from './queue.js';

test('each run has a scope of its own, which ends with it, and a job can dispatch another', async () => {
  const events: string[] = [];
  let made = 0;
  @requestScoped()
  class Unit {
    readonly n = ++made;
    dispose() {
      events.push(`end ${this.n}`);
    }
  }
  @singleton()
  class Shared {
    dispose() {
      events.push('end of the app');
    }
  }
  @injectable()
  class Service {
    constructor(
      readonly unit: Unit,
      readonly shared: Shared,
    ) {}
  }
  @Job('chain', { payload: z.int() })
  class Chain {
    constructor(
      private readonly unit: Unit,
      private readonly service: Service,
      private readonly jobs: Jobs,
    ) {}
    async handle(left: number) {
      events.push(`run ${this.unit.n} ${this.service.unit.n}`);
      if (left > 0) await this.jobs.dispatch(Chain, left - 1);
    }
  }
  const { jobs, kit } = await queueOf({ jobs: [Chain] });
  await jobs.dispatch(Chain, 1);
  await kit.run();
  expect(events).toEqual(['run 1 1', 'end 1', 'run 2 2', 'end 2']);
});

test('a mistake in the set-up stops the boot', async () => {
  @requestScoped()
  class Visit {
    constructor(readonly request: ServerRequest) {}
  }
  @Job('needy')
  class Needy {
    constructor(readonly visit: Visit) {}
    handle() {}
  }
  @injectable()
  class Sender {
    constructor(readonly jobs: Jobs) {}
  }
  const named = (name: string, options = {}) => jobThat(name, () => {}, options);
  await expect(queueOf({ jobs: [Needy] })).rejects.toThrow('Needy -> Visit -> ServerRequest');
  await expect(queueOf({ jobs: [class Child extends Needy {}] })).rejects.toThrow('Child is not a job');
  await expect(queueOf({ jobs: [named('a'), named('a')] })).rejects.toThrow("both named 'a'");
  await expect(queueOf({ jobs: [named('a', { queue: 'mial' })], queues: { mail: 1 } })).rejects.toThrow(
    "queue 'mial'",
  );
  await expect(queueOf({ queues: { mail: 0 } })).rejects.toThrow('queues.mail is 0');
  await expect(boot(() => {}, { providers: [Sender] })).rejects.toThrow('provideJobs()');
  expect(() => named("it's")).toThrow('needs a name');
  expect(() => named('a', { attempts: 0 })).toThrow('needs attempts');
  expect(() => named('a', { timeout: 3_600_000 })).toThrow('needs a timeout in seconds');
});

test('a wrong dispatch throws, and queues nothing', async () => {
  @Job('plain')
  class Plain {
    handle() {}
  }
  const Typed = jobThat('typed', () => {}, { payload: z.object({ userId: z.int() }) });
  const { jobs, store } = await queueOf({ jobs: [Plain, Typed] });
  await expect(jobs.dispatch(Typed, { userId: '7' })).rejects.toMatchObject({ code: 'E_INVALID_PAYLOAD' });
  await expect(jobs.dispatch(Plain, { delay: 5 } as never)).rejects.toThrow('takes no payload');
  await expect(
    jobs.dispatch(
      jobThat('unlisted', () => {}),
      1,
    ),
  ).rejects.toThrow('List it in config/jobs.ts');
  await expect(jobs.dispatch(Plain, undefined, { delay: Date.now() })).rejects.toThrow('Give seconds');
  await expect(jobs.dispatch(Plain, undefined, { delay: Number.NaN })).rejects.toThrow('Give seconds');
  await expect(jobs.dispatch(Plain, undefined, { uniqueKey: '' })).rejects.toThrow('uniqueKey');
  expect(await store.count()).toEqual([]);
});

async function mailQueue(...failures: Error[]) {
  const sent: MailMessage[] = [];
  const send = async (message: MailMessage) => {
    if (failures.length > 0) throw failures.shift()!;
    sent.push(message);
  };
  const options = {
    viewsDir: folderWith({ 'hello.eta': 'Hello <%= it.name %>' }),
    providers: [provide(MailTransport, { useValue: { send } })],
  };
  return { sent, ...(await queueOf({ jobs: [SendMail] }, options)) };
}

test('a queued mail that fails is sent whole within 15 seconds', async () => {
  const { jobs, kit, sent } = await mailQueue(new Error('The server is down'));
  const attachments = [{ filename: 'a.bin', content: Buffer.from([0, 255]), contentType: 'image/png' }];
  const mail = {
    to: [{ name: 'Ada', address: 'ada@example.com' }],
    cc: 'b@example.com',
    subject: 'Hi',
    attachments,
  };
  await jobs.dispatch(SendMail, { ...mail, view: 'hello', data: { name: '<Ada>' } });
  await expect(kit.run()).rejects.toThrow('down');
  await kit.run({ after: 14 });
  expect(sent).toEqual([{ ...mail, html: 'Hello &lt;Ada&gt;' }]);
});

test('a mail that some recipients have is not sent again', async () => {
  const refused = [{ address: 'b@example.com', reason: '550', isTemporary: false }];
  const { jobs, kit, store, logs } = await mailQueue(
    new RecipientsRefusedError({ refused, accepted: ['a@example.com'] }),
  );
  await jobs.dispatch(SendMail, { to: ['a@example.com', 'b@example.com'], subject: 'Hi', text: '' });
  await kit.run();
  expect([await store.count(), logs.map(({ level }) => level)]).toEqual([[], [50]]);
});
