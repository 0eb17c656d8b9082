// Generated from scripts/generate/admin-table.js by `npm run generate`. Do not edit.
import { type Caller } from '../caller.js';
import { type TypedParams, type XdrReader, type XdrWriter } from '../xdr.js';

export interface ServerRef {
  readonly name: string;
}

export interface ServerClientRef {
  readonly server: ServerRef;
  readonly id: number;
  readonly connectedAt: number;
  readonly transport: number;
}

/** libvirt's admin program, one method a procedure. */
export class Admin {
  constructor(private readonly caller: Caller) {}

  connectOpen(): Promise<void> {
    return this.caller.call(
      { name: 'connectOpen', number: 1, since: 2000000, kind: 'read' },
      (w) => {
        w.uint(0);
      },
      () => undefined,
    );
  }

  connectListServers(): Promise<readonly ServerRef[]> {
    return this.caller.call(
      { name: 'connectListServers', number: 4, since: 2000000, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readServer(r)),
    );
  }

  serverGetThreadPoolParameters(server: ServerRef): Promise<TypedParams> {
    return this.caller.call(
      { name: 'serverGetThreadPoolParameters', number: 6, since: 2000000, kind: 'read', object: server.name },
      (w) => {
        writeServer(w, server);
        w.uint(0);
      },
      (r) => r.params(),
    );
  }

  serverSetThreadPoolParameters(server: ServerRef, params: TypedParams): Promise<void> {
    return this.caller.call(
      {
        name: 'serverSetThreadPoolParameters',
        number: 7,
        since: 2000000,
        kind: 'write',
        object: server.name,
      },
      (w) => {
        writeServer(w, server);
        w.params(params);
        w.uint(0);
      },
      () => undefined,
    );
  }

  serverListClients(server: ServerRef): Promise<readonly ServerClientRef[]> {
    return this.caller.call(
      { name: 'serverListClients', number: 8, since: 2000000, kind: 'read', object: server.name },
      (w) => {
        writeServer(w, server);
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readServerClient(r)),
    );
  }

  serverLookupClient(server: ServerRef, id: number): Promise<ServerClientRef> {
    return this.caller.call(
      { name: 'serverLookupClient', number: 9, since: 2000000, kind: 'read', object: server.name },
      (w) => {
        writeServer(w, server);
        w.uhyper(id);
        w.uint(0);
      },
      (r) => readServerClient(r),
    );
  }

  clientGetInfo(client: ServerClientRef): Promise<TypedParams> {
    return this.caller.call(
      { name: 'clientGetInfo', number: 10, since: 2000000, kind: 'read' },
      (w) => {
        writeServerClient(w, client);
        w.uint(0);
      },
      (r) => r.params(),
    );
  }

  clientClose(client: ServerClientRef): Promise<void> {
    return this.caller.call(
      { name: 'clientClose', number: 11, since: 2000000, kind: 'write' },
      (w) => {
        writeServerClient(w, client);
        w.uint(0);
      },
      () => undefined,
    );
  }
}

function readServerClient(r: XdrReader): ServerClientRef {
  return { server: readServer(r), id: r.uhyper(), connectedAt: r.hyper(), transport: r.uint() };
}

function writeServerClient(w: XdrWriter, value: ServerClientRef): void {
  writeServer(w, value.server);
  w.uhyper(value.id);
  w.hyper(value.connectedAt);
  w.uint(value.transport);
}

function readServer(r: XdrReader): ServerRef {
  return { name: r.string() };
}

function writeServer(w: XdrWriter, value: ServerRef): void {
  w.string(value.name);
}
