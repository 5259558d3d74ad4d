import { Agent } from 'node:http';
import { answerTo, open } from '../support/ask.mjs';

/** What all clients have seen. */
export class Tally {
  lastId = 0;
  statuses = {};
  abandoned = 0;
  /** Jobs whose live updates have come to their end. */
  followed = 0;
  /** Requests that wait for their answer, by id. */
  waiting = new Map();
  /** Requests that got none, as `{ id, what }`. */
  unanswered = [];
  /** How often each wrong status came, by its description. */
  wrong = new Map();
}

/** One connection, which is kept alive and is opened again when it has ended. */
export class Client {
  #agent = new Agent({ keepAlive: true, maxSockets: 1 });

  constructor(port, tally) {
    this.port = port;
    this.tally = tally;
  }

  get isConnected() {
    return Object.values(this.#agent.freeSockets).flat().length > 0;
  }

  /** Counts and throws unless the whole answer arrives, with `status`. */
  async expect(status, { body, headers, readAfter, send = (outgoing) => outgoing.end(body), ...head }) {
    const { tally } = this;
    const id = String(++tally.lastId);
    const what = `${head.method ?? 'GET'} ${head.path.replaceAll(/(?<=[/=])[\da-f-]*\d[\da-f-]*/g, '*')}`;
    const outgoing = open(this.port, {
      ...head,
      headers: { ...headers, 'X-Soak-Id': id },
      agent: this.#agent,
    });
    tally.waiting.set(id, outgoing);
    const [answer] = await Promise.all([answerTo(outgoing, { readAfter }), send(outgoing)])
      .catch((error) => {
        tally.unanswered.push({ id, what: `${what}: ${error.message}` });
        throw new RequestFailed();
      })
      .finally(() => tally.waiting.delete(id));

    tally.statuses[answer.status] = (tally.statuses[answer.status] ?? 0) + 1;
    if (answer.status === status) return answer;
    const problem = `${what} answered ${answer.status}, not ${status}`;
    tally.wrong.set(problem, (tally.wrong.get(problem) ?? 0) + 1);
    throw new RequestFailed();
  }

  /** Begins a request, and leaves when `lead` has taken it as far as it should go. */
  async abandon(head, lead) {
    const outgoing = open(this.port, head);
    try {
      await lead(outgoing);
      this.tally.abandoned++;
    } catch (error) {
      this.tally.unanswered.push({ what: `${head.path}, before its client left: ${error.message}` });
      throw new RequestFailed();
    } finally {
      outgoing.destroy();
    }
  }
}

/** Ends a client's turn. The tally already has the cause. */
export class RequestFailed extends Error {}
