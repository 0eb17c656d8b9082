import type { Command } from 'commander';
import schema from '../../../schemas/fleet.schema.json' with { type: 'json' };
import { printJson } from '../terminal.js';

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description("print the fleet file's JSON Schema")
    .action(() => printJson(schema));
}
