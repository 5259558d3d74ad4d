import { setImmediate } from 'node:timers/promises';

const MILLISECONDS = 5;

/** Gives a function to await in a long loop, which lets the event loop turn every few milliseconds. */
export function pacer(): () => Promise<void> | undefined {
  let since = performance.now();
  const pause = async (): Promise<void> => {
    await setImmediate();
    since = performance.now();
  };
  return () => (performance.now() - since > MILLISECONDS ? pause() : undefined);
}
