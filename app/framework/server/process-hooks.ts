import type { Logger } from '../logging/logger.js';

export const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
const TIME_TO_DISPOSE = 1500;

/**
 * Has a signal close the app and end the process, and has a forgotten promise be logged instead of ending it.
 * Gives the function that undoes this.
 */
export function hookIntoProcess(
  close: () => Promise<void>,
  logger: Logger,
  shutdownTimeout: number,
): () => void {
  let stopping = false;
  const onSignal = (signal: NodeJS.Signals): void => {
    // A terminal and npm may each pass on the same Ctrl+C.
    if (stopping) return;
    stopping = true;
    logger.info({ signal }, 'Shutting down');
    setTimeout(() => process.exit(1), Math.min(shutdownTimeout + TIME_TO_DISPOSE, 2 ** 31 - 1)).unref();
    // Another listener, such as a second app's, may still have work to finish.
    void close().then(() => process.listenerCount(signal) === 0 && process.exit());
  };
  const onRejection = (error: unknown): void =>
    logger.error({ err: error }, 'A promise failed, and nothing awaited it');

  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on('unhandledRejection', onRejection);
  return () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('unhandledRejection', onRejection);
  };
}
