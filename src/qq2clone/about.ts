import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { print } from '../cli/terminal.js';

/** The program is dist/qq2clone.cjs, and npm always installs the licence beside dist/. */
function licence(): string {
  return readFileSync(join(realpathSync(process.argv[1] ?? ''), '../../LICENSE'), 'utf8').trim();
}

export function addAbout(program: Command): void {
  program
    .command('copyright')
    .description('say who holds the copyright')
    .action(() =>
      print(
        `${/^Copyright.*/m.exec(licence())?.[0]}\nUnder the MIT License, which \`qq2clone license\` prints.`,
      ),
    );
  program
    .command('license')
    .description('print the licence')
    .action(() => print(licence()));
}
