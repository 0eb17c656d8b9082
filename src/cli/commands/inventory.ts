import { type Command, Option } from 'commander';
import { groupBy } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { soleHost } from '../../model/fleet.js';
import { shellWord } from '../../model/shell.js';
import { asArguments, findLogins, type Login } from '../../operations/clones/logins.js';
import { action, type Globals, reading } from '../options.js';
import { print, printJson, tell } from '../terminal.js';

interface Options extends Globals {
  readonly format: 'ansible' | 'ssh';
  readonly list?: boolean;
  readonly host?: string;
}

/** Ansible runs any string of an inventory through Jinja, unless it is marked so. */
const literal = (text: string): unknown => (text.includes('{') ? { __ansible_unsafe: text } : text);

function variablesOf({ clone: { tag, host }, address, port, user, settings }: Login): object {
  return {
    ansible_host: address,
    ansible_port: port,
    ansible_user: user,
    ansible_ssh_common_args: literal(asArguments(settings).map(shellWord).join(' ')),
    qq2_fleet: tag.fleet,
    qq2_template: tag.template,
    qq2_number: tag.number,
    qq2_host: literal(host),
  };
}

function ansibleInventory(logins: readonly Login[]): object {
  const memberships = logins.flatMap(({ alias, clone: { tag, host } }) =>
    [tag.template, ...(host === soleHost ? [] : [`host_${host}`])].map((name) => ({
      alias,
      // A group's name must be one that a variable could have.
      group: name.replace(/\W/g, '_').replace(/^\d/, '_$&'),
    })),
  );
  const groups = [...groupBy(memberships, ({ group }) => group)].map(
    ([group, members]) => [group, { hosts: members.map(({ alias }) => alias) }] as const,
  );
  const hostvars = Object.fromEntries(logins.map((login) => [login.alias, variablesOf(login)]));
  return { ...Object.fromEntries(groups), _meta: { hostvars } };
}

function sshConfig(login: Login): string {
  const lines = login.settings.map(([keyword, value]) => `  ${keyword} ${value}\n`);
  return `Host ${login.alias}\n${lines.join('')}`;
}

async function run(options: Options, target?: string): Promise<void> {
  const { format, json, quiet, list, host } = options;
  const asScript = list || host !== undefined;
  if (format === 'ssh' && (json || asScript))
    throw new Qq2Error(Exit.badInput, '--format ssh cannot be combined with --json, --list or --host');
  const found = await reading(options, (hosts) => findLogins(hosts, format, target));
  // Listed without an address, a clone would be looked up by name, and another machine might answer.
  const logins = found.filter((one) => 'address' in one);
  // Ansible shows whatever a script says as an error.
  for (const one of quiet || asScript ? [] : found)
    if ('why' in one && one.clone.power === 'running')
      tell(`qq2: left out, since ${one.clone.label} ${one.why}`);

  if (format === 'ssh') return print(logins.map(sshConfig).join('\n').trimEnd());
  if (host === undefined) return printJson(ansibleInventory(logins));
  const login = logins.find(({ alias }) => alias === host);
  printJson(login ? variablesOf(login) : {});
}

/** Ansible calls an inventory script with one of two options, and no command. */
export function withImpliedInventory(program: Command, args: string[]): string[] {
  const isAnsibles = (arg = ''): boolean => arg === '--list' || arg === '--host';
  if (!args.some(isAnsibles)) return args;
  const { operands, unknown } = program.parseOptions(args);
  return operands.length === 0 && isAnsibles(unknown[0]) ? ['inventory', ...args] : args;
}

export function addInventory(program: Command): void {
  program
    .command('inventory')
    .description('print the clones that can be reached, for Ansible or for ssh')
    .argument('[target]', 'a template, or TEMPLATE:SET')
    .addOption(
      new Option('--format <format>', 'what to print').choices(['ansible', 'ssh']).default('ansible'),
    )
    .option('--list', 'print all, as an inventory script does; `qq2 --list` does the same')
    .addOption(
      new Option('--host <name>', "print one clone's variables, as such a script does").conflicts('list'),
    )
    .action(action(run));
}
