import type { Changes } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';

/** Something that `plinth add` can give an app. Its files are those in `templates/add/<name>/`. */
export interface Feature {
  name: string;
  summary: string;
  /** Features that are added first, unless the app has them. */
  needs?: readonly Feature[];
  /** Their ranges are those that Plinth is tested with. */
  dependencies?: readonly string[];
  devDependencies?: readonly string[];
  /** Folders that it takes over, which must hold nothing yet. */
  folders?: readonly string[];
  isAdded(): boolean;
  /** What its templates get. Their messages are in `templates/add/locales/`. */
  data?(changes: Changes, app: ExistingApp): object;
  /** Edits the app's own files. It throws if the app cannot take the feature. */
  wire(changes: Changes, app: ExistingApp): void;
}
