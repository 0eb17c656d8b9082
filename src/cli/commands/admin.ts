import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { connectFailure } from '../../host/host.js';
import {
  type Admin,
  connectAdmin,
  hasCode,
  paramValue,
  resolveAdminTarget,
  type ServerClientRef,
  type ServerRef,
  unless,
} from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { action, fleetFile, fleetOf, type Globals, wholeNumber } from '../options.js';
import { print, printJson, table, tell } from '../terminal.js';

/** Our names for libvirt's fields. */
const limitFields = { minWorkers: 'minWorkers', maxWorkers: 'maxWorkers', priorityWorkers: 'prioWorkers' };
const poolFields = {
  ...limitFields,
  workers: 'nWorkers',
  freeWorkers: 'freeWorkers',
  queuedJobs: 'jobQueueDepth',
};
const clientFields = {
  readOnly: 'readonly',
  user: 'unix_user_name',
  userId: 'unix_user_id',
  group: 'unix_group_name',
  groupId: 'unix_group_id',
  processId: 'unix_process_id',
  address: 'sock_addr',
  certificate: 'tls_x509_dname',
  saslUser: 'sasl_user_name',
  selinuxContext: 'selinux_context',
};

type Value = string | number | boolean | undefined;
type Facts<K extends string = string> = Readonly<Record<K, Value>>;
type Limits = Partial<Record<keyof typeof limitFields, number>>;

interface Session {
  readonly admin: Admin;
  readonly server: ServerRef;
}

function factsOf<K extends string>(
  params: Parameters<typeof paramValue>[0],
  fields: Record<K, string>,
): Facts<K> {
  const entries = Object.entries<string>(fields).map(([name, field]) => [name, paramValue(params, field)]);
  return Object.fromEntries(entries) as Facts<K>;
}

const cell = (value: Value): string =>
  typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value ?? '');

function show(options: Globals, server: ServerRef, key: string, facts: Facts): void {
  if (options.json) return printJson({ version: 1, server: server.name, [key]: facts });
  const rows = Object.entries(facts).filter(([, value]) => value !== undefined);
  print(table(rows.map(([name, value]) => [name.replace(/[A-Z]/g, ' $&').toLowerCase(), cell(value)])));
}

async function fleetConnection(options: Globals): Promise<string | undefined> {
  if (options.connection || !(options.file || existsSync(fleetFile(options)))) return undefined;
  const { name, hosts } = await fleetOf(options);
  if (hosts.length > 1)
    throw new Qq2Error(Exit.badInput, `${name} has several hosts; give one's URI with -c`);
  return hosts[0]?.connection;
}

/** A daemon has two servers: one named after itself, which is the default, and `admin`. */
async function withServer(
  options: Globals,
  wanted: string | undefined,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const target = resolveAdminTarget(options.connection, await fleetConnection(options));
  const { admin, close } = await connectAdmin(target).catch((error: unknown) => {
    throw connectFailure(target, error);
  });
  try {
    const servers = await admin.connectListServers();
    const server = servers.find(({ name }) => (wanted ? name === wanted : name !== 'admin'));
    if (!server) {
      const names = servers.map(({ name }) => name).join(' and ');
      throw new Qq2Error(Exit.badInput, `${target.uri} has no server "${wanted}"; it has ${names}`);
    }
    await work({ admin, server });
  } finally {
    close();
  }
}

async function showThreads(options: Globals, { admin, server }: Session): Promise<void> {
  show(options, server, 'threads', factsOf(await admin.serverGetThreadPoolParameters(server), poolFields));
}

function setThreads(options: Globals & Limits, name?: string): Promise<void> {
  const params = Object.entries(limitFields).flatMap(([option, field]) => {
    const value = options[option as keyof Limits];
    return value === undefined ? [] : [{ field, type: 'uint', value } as const];
  });
  if (params.length === 0) {
    throw new Qq2Error(
      Exit.badInput,
      'nothing to set; pass --min-workers, --max-workers or --priority-workers',
    );
  }
  return withServer(options, name, async (session) => {
    await session.admin.serverSetThreadPoolParameters(session.server, params).catch((error: unknown) => {
      throw hasCode(error, 'invalidArg') ? new Qq2Error(Exit.badInput, messageOf(error)) : error;
    });
    await showThreads(options, session);
  });
}

async function describeClient(admin: Admin, client: ServerClientRef) {
  const facts = factsOf(await admin.clientGetInfo(client), clientFields);
  return {
    id: client.id,
    transport: ['unix', 'tcp', 'tls'][client.transport],
    connectedAt: new Date(client.connectedAt * 1000).toISOString().replace('.000', ''),
    ...facts,
    // A daemon in a container cannot number the processes outside it.
    processId: facts.processId === -1 ? undefined : facts.processId,
  };
}

async function listClients(options: Globals, { admin, server }: Session): Promise<void> {
  const listed = await admin.serverListClients(server);
  const found = await Promise.all(listed.map((client) => unless(describeClient(admin, client), 'noClient')));
  const clients = found.filter((client) => client !== undefined);
  if (options.json) return printJson({ version: 1, server: server.name, clients });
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
  work: (options: Globals, admin: Admin, client: ServerClientRef) => Promise<void>,
): void {
  const run = (options: Globals, words: string[]): Promise<void> => {
    const [id = '', name, extra] = words.toReversed();
    if (extra !== undefined || !/^\d{1,15}$/.test(id)) {
      throw new Qq2Error(Exit.badInput, "give one client's id, as `qq2 admin clients` lists it");
    }
    return withServer(options, name, async ({ admin, server }) => {
      const client = await unless(admin.serverLookupClient(server, Number(id)), 'noClient');
      if (client) return work(options, admin, client);
      throw new Qq2Error(
        Exit.badInput,
        `${server.name} has no client ${id}; \`qq2 admin clients\` lists them`,
      );
    });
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
  const onServer = (work: (options: Globals, session: Session) => Promise<void>): ReturnType<typeof action> =>
    action((options: Globals, name?: string) =>
      withServer(options, name, (session) => work(options, session)),
    );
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
    .action(onServer(listClients));
  onClient(add('client', 'show one client', 'client-info'), async (options, admin, client) =>
    show(options, client.server, 'client', await describeClient(admin, client)),
  );
  onClient(
    add('disconnect', "close one client's connection", 'client-disconnect'),
    async (options, admin, client) => {
      await admin.clientClose(client);
      if (options.json) printJson({ version: 1, server: client.server.name, disconnected: client.id });
      else if (!options.quiet) tell(`Disconnected client ${client.id}.`);
    },
  );
}
