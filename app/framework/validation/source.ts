import type { UploadedFile } from '../http/uploads/uploaded-file.js';
import type { ControlMarks } from './control-marks.js';

/** Where a value came from, which says how it is to be read. */
export interface Source {
  /** Whether every value came as text. JSON has numbers and booleans of its own, and gets none made for it. */
  isText: boolean;
  /** Where a time that names no zone is meant. Default: UTC. */
  timeZone?: string;
  /** The uploads as web `File`s, for `z.file()`. */
  files?: ReadonlyMap<UploadedFile, File>;
  /** Set for a form's body, which a person may have typed. */
  form?: { language: string | undefined; marks: ControlMarks; isPassword: (name: string) => boolean };
}
