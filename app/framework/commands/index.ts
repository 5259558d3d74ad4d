export { Command, type CommandClass, type CommandInput, type CommandOptions } from './command.js';
