import { runProgram, showCauses } from './process.js';
import type { Flags } from './qq2clone/context.js';
import { qq2cloneProgram, shieldExec } from './qq2clone/program.js';
import { tell } from './terminal.js';

const program = qq2cloneProgram();

runProgram(
  () => program.parseAsync(shieldExec(program, process.argv.slice(2)), { from: 'user' }),
  (error) => {
    tell(`qq2clone: ${error.message}`);
    if (program.opts<Flags>().output === 'verbose') showCauses(error);
  },
);
