import type { CommandClass } from 'plinth-mvc/commands';
import { MakeAdmin } from '../app/commands/make-admin.js';

export const commands: CommandClass[] = [MakeAdmin];
