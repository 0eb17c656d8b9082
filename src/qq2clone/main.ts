import { runProgram, showCauses } from '../cli/process.js';
import { tell } from '../cli/terminal.js';
import { NotAllDone } from '../operations/command.js';
import type { Flags } from './context.js';
import { qq2cloneProgram, shieldExec } from './program.js';

const program = qq2cloneProgram();

runProgram(
  () => program.parseAsync(shieldExec(program, process.argv.slice(2)), { from: 'user' }),
  (error) => {
    if (error instanceof NotAllDone) return;
    tell(`qq2clone: ${error.message}`);
    if (program.opts<Flags>().output === 'verbose') showCauses(error);
  },
);
