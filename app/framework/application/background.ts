/** Work that goes on beside the requests. `plinth-mvc/jobs` joins an app here, so that the core need not load it. */
export abstract class Background {
  /** The app has begun to listen. */
  abstract start(): void;
  /** The app is closing, and its services stay for this many milliseconds. */
  abstract stop(timeout: number): Promise<void>;
}
