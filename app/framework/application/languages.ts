import type { Step } from '../routing/chain.js';

/** Where `plinth-mvc/i18n` joins an app, so that the core need not load it. */
export abstract class Languages {
  /** Gives each request its reader, ahead of all middleware. */
  abstract around(way: Step): Step;
}
