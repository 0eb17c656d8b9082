// A daemon's threads and clients, through its admin socket.
import { explain } from '../host/failures.js';
import { connectFailure } from '../host/host.js';
import {
  type Admin,
  connectAdmin,
  hasCode,
  paramValue,
  resolveAdminTarget,
  type ServerClientRef,
  type ServerRef,
  unless,
} from '../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../model/errors.js';
import { listOf } from '../model/text.js';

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

export type Figures = Readonly<Record<string, string | number | boolean | undefined>>;
export type ThreadLimits = Partial<Record<keyof typeof limitFields, number>>;

function figuresOf(params: Parameters<typeof paramValue>[0], fields: Record<string, string>): Figures {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, paramValue(params, field)]),
  ) as Figures;
}

export interface Server {
  readonly admin: Admin;
  readonly ref: ServerRef;
}

/** A daemon has two servers: one named after itself, which is the default, and `admin`. */
export async function withServer(
  { connection, declared, name }: { connection?: string; declared?: string; name?: string },
  work: (server: Server) => Promise<void>,
): Promise<void> {
  let close: (() => void) | undefined;
  try {
    const target = resolveAdminTarget(connection, declared);
    const opened = await connectAdmin(target).catch((error: unknown) =>
      Promise.reject(connectFailure(target, error)),
    );
    close = opened.close;
    const servers = await opened.admin.connectListServers();
    const ref = servers.find((one) => (name ? one.name === name : one.name !== 'admin'));
    if (ref) return await work({ admin: opened.admin, ref });
    throw new Qq2Error(
      Exit.badInput,
      `${target.uri} has no server "${name}"; it has ${listOf(servers.map((one) => one.name))}`,
    );
  } catch (error) {
    throw explain(error);
  } finally {
    close?.();
  }
}

/** Sets those limits of the thread pool that are given, and returns the pool as it then is. */
export async function threadPool({ admin, ref }: Server, limits: ThreadLimits = {}): Promise<Figures> {
  const params = Object.entries(limitFields).flatMap(([limit, field]) => {
    const value = limits[limit as keyof ThreadLimits];
    return value === undefined ? [] : [{ field, type: 'uint', value } as const];
  });
  if (params.length > 0) {
    await admin.serverSetThreadPoolParameters(ref, params).catch((error: unknown) => {
      throw hasCode(error, 'invalidArg') ? new Qq2Error(Exit.badInput, messageOf(error)) : error;
    });
  }
  return figuresOf(await admin.serverGetThreadPoolParameters(ref), poolFields);
}

async function describe({ admin }: Server, client: ServerClientRef): Promise<Figures> {
  const figures = figuresOf(await admin.clientGetInfo(client), clientFields);
  return {
    id: client.id,
    transport: ['unix', 'tcp', 'tls'][client.transport],
    connectedAt: new Date(client.connectedAt * 1000).toISOString().replace('.000', ''),
    ...figures,
    // A daemon in a container cannot number the processes outside it.
    processId: figures.processId === -1 ? undefined : figures.processId,
  };
}

export async function listClients(server: Server): Promise<Figures[]> {
  const listed = await server.admin.serverListClients(server.ref);
  const found = await Promise.all(listed.map((client) => unless(describe(server, client), 'noClient')));
  return found.filter((client) => client !== undefined);
}

async function lookUp({ admin, ref }: Server, id: number): Promise<ServerClientRef> {
  const client = await unless(admin.serverLookupClient(ref, id), 'noClient');
  if (client) return client;
  throw new Qq2Error(Exit.badInput, `${ref.name} has no client ${id}; \`qq2 admin clients\` lists them`);
}

export const describeClient = async (server: Server, id: number): Promise<Figures> =>
  describe(server, await lookUp(server, id));

export const disconnectClient = async (server: Server, id: number): Promise<void> =>
  server.admin.clientClose(await lookUp(server, id));
