import { InvalidFleet, type Qq2Error } from '../model/errors.js';
import { NotAllDone } from '../operations/command.js';
import { FaultyFiles } from '../operations/file-faults.js';
import { withImpliedInventory } from './commands/inventory.js';
import type { Globals } from './options.js';
import { runProgram, showCauses } from './process.js';
import { qq2Program } from './program.js';
import { annotations } from './render/annotations.js';
import { print, tell } from './terminal.js';

const program = qq2Program();

function report(error: Qq2Error): void {
  const { json, verbose } = program.opts<Globals>();
  if (error instanceof NotAllDone && !json) return;
  const { exitCode, message } = error;
  const faults = error instanceof InvalidFleet || error instanceof FaultyFiles ? error.faults : undefined;
  if (json) print(JSON.stringify({ version: 1, error: { exitCode, message, faults } }));
  tell(error instanceof InvalidFleet ? message : `qq2: ${message}`);
  for (const line of annotations(faults ?? [])) tell(line);
  if (verbose) showCauses(error);
}

runProgram(
  async () => program.parseAsync(withImpliedInventory(program, process.argv.slice(2)), { from: 'user' }),
  report,
);
