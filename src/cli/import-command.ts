import type { Command } from 'commander';
import type { Config } from './config.js';

export function addImportCommand(program: Command, config: () => Promise<Config>): void {
  void [program, config];
}
