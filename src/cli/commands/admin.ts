import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import {
  describeClient,
  disconnectClient,
  type Figures,
  listClients,
  type Server,
  type ThreadLimits,
  threadPool,
  withServer,
} from '../../operations/admin.js';
import { action, fleetFile, fleetOf, type Globals, wholeNumber } from '../options.js';
import { print, printJson, table, tell } from '../terminal.js';

const cell = (value: Figures[string]): string =>
  typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value ?? '');

function show(options: Globals, { ref }: Server, key: string, figures: Figures): void {
  if (options.json) return printJson({ version: 1, server: ref.name, [key]: figures });
  const rows = Object.entries(figures).filter(([, value]) => value !== undefined);
  print(table(rows.map(([name, value]) => [name.replace(/[A-Z]/g, ' $&').toLowerCase(), cell(value)])));
}

async function fleetConnection(options: Globals): Promise<string | undefined> {
  if (options.connection || !(options.file || existsSync(fleetFile(options)))) return undefined;
  const { name, hosts } = await fleetOf(options);
  if (hosts.length > 1)
    throw new Qq2Error(Exit.badInput, `${name} has several hosts; give one's URI with -c`);
  return hosts[0]?.connection;
}

async function atServer(
  options: Globals,
  name: string | undefined,
  work: (server: Server) => Promise<void>,
): Promise<void> {
  return withServer({ connection: options.connection, declared: await fleetConnection(options), name }, work);
}

async function showThreads(options: Globals & ThreadLimits, server: Server): Promise<void> {
  show(options, server, 'threads', await threadPool(server, options));
}

function setThreads(options: Globals & ThreadLimits, name?: string): Promise<void> {
  if ((options.minWorkers ?? options.maxWorkers ?? options.priorityWorkers) === undefined)
    throw new Qq2Error(
      Exit.badInput,
      'nothing to set; pass --min-workers, --max-workers or --priority-workers',
    );
  return atServer(options, name, (server) => showThreads(options, server));
}

async function showClients(options: Globals, server: Server): Promise<void> {
  const clients = await listClients(server);
  if (options.json) return printJson({ version: 1, server: server.ref.name, clients });
  const rows = clients.map((client) => {
    const who = client.user ?? client.certificate ?? client.saslUser;
    const from = client.processId ? `process ${client.processId}` : client.address;
    return [client.id, client.transport, client.connectedAt, client.readOnly, who, from].map(cell);
  });
  const heading = ['ID', 'TRANSPORT', 'CONNECTED', 'READ-ONLY', 'WHO', 'FROM'];
  print(rows.length > 0 ? table([heading, ...rows]) : 'No clients.');
}

/** Adds a command that takes `[server] <id>`, in virt-admin's order. */
function onClient(
  command: Command,
  work: (options: Globals, server: Server, id: number) => Promise<void>,
): void {
  const run = (options: Globals, words: string[]): Promise<void> => {
    const [id = '', name, extra] = words.toReversed();
    if (extra !== undefined || !/^\d{1,15}$/.test(id)) {
      throw new Qq2Error(Exit.badInput, "give one client's id, as `qq2 admin clients` lists it");
    }
    return atServer(options, name, (server) => work(options, server, Number(id)));
  };
  command.usage('[options] [server] <id>').argument('<id...>').action(action(run));
}

function count(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function addAdmin(program: Command): void {
  const parent = program.command('admin').description("look after the daemon's threads and clients");
  const add = (name: string, description: string, ...aliases: string[]): Command =>
    parent.command(name).description(description).aliases(aliases);
  const onServer = (work: (options: Globals, server: Server) => Promise<void>): ReturnType<typeof action> =>
    action((options: Globals, name?: string) => atServer(options, name, (server) => work(options, server)));
  const server = ['[server]', "the daemon's own (default), or admin"] as const;

  add('threads', 'show the thread pool', 'server-threadpool-info', 'srv-threadpool-info')
    .argument(...server)
    .action(onServer(showThreads));
  add(
    'set-threads',
    'resize the thread pool until the daemon restarts',
    'server-threadpool-set',
    'srv-threadpool-set',
  )
    .argument(...server)
    .option('--min-workers <n>', 'the workers that are always kept', count)
    .option('--max-workers <n>', 'the most calls that are worked on at once', wholeNumber)
    .option('--priority-workers <n>', 'the workers kept for calls that cannot block', count)
    .action(action(setThreads));
  add('clients', 'list the connected clients', 'client-list', 'srv-clients-list')
    .argument(...server)
    .action(onServer(showClients));
  onClient(add('client', 'show one client', 'client-info'), async (options, server, id) =>
    show(options, server, 'client', await describeClient(server, id)),
  );
  onClient(
    add('disconnect', "close one client's connection", 'client-disconnect'),
    async (options, server, id) => {
      await disconnectClient(server, id);
      if (options.json) printJson({ version: 1, server: server.ref.name, disconnected: id });
      else if (!options.quiet) tell(`Disconnected client ${id}.`);
    },
  );
}
