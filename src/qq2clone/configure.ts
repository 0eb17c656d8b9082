import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import type { Command } from 'commander';
import { ask, canAsk, print, table } from '../cli/terminal.js';
import { Exit, messageOf, Qq2Error } from '../model/errors.js';
import { listOf } from '../model/text.js';
import {
  checkValue,
  configFile,
  optionNamed,
  optionNames,
  options,
  storedOptions,
  storeOptions,
} from './config.js';
import { agrees, type Context, inContext, say } from './context.js';

function list({ config }: Context): void {
  print(table(optionNames.map((name) => [name, config[name]])));
}

function info({ config }: Context, text: string): void {
  const name = optionNamed(text);
  const { about, takes, byDefault } = options[name];
  const facts = [
    ['Takes:', takes],
    ['Default:', byDefault()],
    ['Value:', config[name]],
  ];
  print(`${name}: ${about}\n${table(facts)}`);
}

/** Needs no sound configuration, since it is the way to mend one. */
async function edit(text: string, given?: string): Promise<void> {
  const name = optionNamed(text);
  const value = given ?? (await ask(canAsk() ? `New value for ${name} (${options[name].takes}): ` : ''));
  if (!value) throw new Qq2Error(Exit.badInput, `no value was given, so ${name} stays as it is`);
  await storeOptions({ ...(await storedOptions()), [name]: checkValue(name, value) });
}

async function setup(context: Context): Promise<void> {
  const { TEMPLATE_DIR } = context.config;
  await mkdir(TEMPLATE_DIR, { recursive: true }).catch((error: unknown) => {
    throw new Qq2Error(Exit.fileAccess, `cannot make ${TEMPLATE_DIR}: ${messageOf(error)}`, { cause: error });
  });
  // Resetting either of these would put templates or orphaned disks out of sight.
  const { TEMPLATE_DIR: templates, STORAGE, ...others } = await storedOptions();
  const set = Object.keys(others);
  const reset = set.length > 0 && (await agrees(context, `Reset ${listOf(set)} to the defaults?`));
  if (reset || !existsSync(configFile())) await storeOptions({ TEMPLATE_DIR: templates, STORAGE });
  say(context, `The configuration is in ${configFile()}, and templates are in ${TEMPLATE_DIR}.`);
}

export function addConfigure(program: Command): void {
  const config = program.command('config').description('show or change the configuration');
  config.command('list').description('list the options and their values').action(inContext(list));
  config.command('info').description('explain an option').argument('<option>').action(inContext(info));
  config
    .command('edit')
    .description('set an option')
    .argument('<option>')
    .argument('[value]', 'read from standard input if it is left out')
    .action(edit);
  program
    .command('setup')
    .description('write the configuration, or offer to reset it; templates and clones stay')
    .action(inContext(setup));
}
