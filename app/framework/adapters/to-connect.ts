import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Application } from '../application/application.js';
import { Logger } from '../logging/logger.js';
import { mountPathOf, type ConnectHandler, type ConnectRequest } from './connect.js';
import { receive, withNestedForm } from './receive.js';
import { writeOnto } from './send-response.js';

/**
 * Mounts an app in Express or Connect. A request for which it has no route or file goes on untouched. Under a
 * mount path, end the app's `url` with that path, so that its links have it.
 *
 * @example server.use('/shop', toConnect(await createApp({ routes, url: 'https://example.com/shop' })));
 */
export function toConnect(app: Application): ConnectHandler {
  const { kernel, dispatcher, site } = app.parts;
  let hasWarned = false;

  const answer = async (incoming: ConnectRequest, outgoing: ServerResponse): Promise<boolean> => {
    const mountPath = mountPathOf(incoming);
    const whole = mountPath + incoming.url!;
    const request = receive(kernel, incoming, site.basePath && site.contains(whole) ? whole : incoming.url!);
    if (!(await dispatcher.knows(request))) return false;

    if (mountPath && !site.basePath && !hasWarned) {
      hasWarned = true;
      app.container
        .resolve(Logger)
        .warn(
          { mountPath },
          "The app's links lack the path it is mounted at. Add that path to url (APP_URL)",
        );
    }
    while (!kernel.admits(outgoing)) await once(outgoing, 'socket');
    kernel.serve(withNestedForm(request), outgoing, writeOnto);
    return true;
  };

  return (incoming, outgoing, next) => {
    answer(incoming, outgoing).then((answered) => answered || next(), next);
  };
}
