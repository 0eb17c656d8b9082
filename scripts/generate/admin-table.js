// The part of libvirt's admin protocol that qq2 uses, written as protocol-table.js is.

export const structs = {
  Server: 'name: string',
  ServerClient: 'server: Server, id: uhyper, connectedAt: hyper, transport: uint',
};

// prettier-ignore
export const procedures = {
  connectOpen: [1, '2.0.0', 'read', 'flags = 0', ''],
  connectListServers: [4, '2.0.0', 'read', 'results = 1, flags = 0', 'servers: Server[], _: uint'],
  serverGetThreadPoolParameters: [6, '2.0.0', 'read', 'server: Server, flags = 0', 'params: params'],
  serverSetThreadPoolParameters: [7, '2.0.0', 'write', 'server: Server, params: params, flags = 0', ''],
  serverListClients: [8, '2.0.0', 'read', 'server: Server, results = 1, flags = 0', 'clients: ServerClient[], _: uint'],
  serverLookupClient: [9, '2.0.0', 'read', 'server: Server, id: uhyper, flags = 0', 'client: ServerClient'],
  clientGetInfo: [10, '2.0.0', 'read', 'client: ServerClient, flags = 0', 'params: params'],
  clientClose: [11, '2.0.0', 'write', 'client: ServerClient, flags = 0', ''],
};

export const errors = { noClient: 96 };
