import { spawn } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failureOf } from '../cli/programs.js';
import { ask, canAsk, tell } from '../cli/terminal.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { type Context, say } from './context.js';
import { readXml } from './templates.js';

async function runEditor(file: string): Promise<void> {
  const editor = process.env.VISUAL || process.env.EDITOR || 'vi';
  // Through a shell, since the variable may hold arguments too.
  const shell = spawn('/bin/sh', ['-c', `${editor} "$1"`, 'sh', file], { stdio: 'inherit' });
  const failure = await failureOf(shell);
  if (shell.exitCode === 127)
    throw new Qq2Error(Exit.missingProgram, `the editor ${editor} is not installed; set EDITOR`);
  if (failure) throw new Qq2Error(Exit.commandFailed, `the editor ${failure}, so nothing was changed`);
}

/** Has the user edit `xml`, and gives `store` the result. What it refuses is edited again, or left in a file. */
export async function editXml(
  context: Context,
  name: string,
  xml: string,
  store: (edited: string) => Promise<void>,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'qq2clone-'));
  const file = join(folder, `${name}.xml`);
  let unsaved = false;
  try {
    await writeFile(file, xml);
    for (;;) {
      await runEditor(file);
      const edited = await readXml(file);
      unsaved = edited !== xml;
      if (!unsaved) return say(context, `${name} is unchanged.`);
      try {
        await store(edited);
        unsaved = false;
        return;
      } catch (error) {
        if (!(error instanceof Qq2Error) || error.exitCode !== Exit.badXml || !canAsk()) throw error;
        tell(error.message);
        if (!/^(y(es)?)?$/i.test((await ask('Edit it again? [Y/n] ')) ?? 'no')) throw error;
      }
    }
  } finally {
    if (unsaved) tell(`Your edits are in ${file}.`);
    else await rm(folder, { recursive: true, force: true });
  }
}
