// The floor under qq2's times: only the calls that the work needs, pipelined through src/libvirt-rpc.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { checkout } from '../setup/run.js';

/** Each of the returned functions resolves to the seconds that its calls took. */
export async function loadRawCalls(folder, uri, poolName) {
  const outfile = join(folder, 'libvirt-rpc.cjs');
  await build({
    entryPoints: [join(checkout, 'src/libvirt-rpc/index.ts')],
    bundle: true,
    platform: 'node',
    outfile,
  });
  const { Client, parseUri } = createRequire(import.meta.url)(outfile);

  // A client for each use, because between uses this process blocks, and could not answer keepalives.
  async function timedCalls(calls) {
    const client = await Client.connect(parseUri(uri), { connections: 4 });
    try {
      const pool = await client.remote.storagePoolLookupByName(poolName);
      const began = performance.now();
      await calls(client.remote, pool);
      return (performance.now() - began) / 1000;
    } finally {
      client.close();
    }
  }
  const each = (items, call) => Promise.all(items.map(call));

  return {
    create: (copies) =>
      timedCalls((virt, pool) =>
        each(copies, ({ domainXml, volumeXml }) =>
          Promise.all([virt.domainDefineXML(domainXml), virt.storageVolCreateXML(pool, volumeXml)]),
        ),
      ),
    read: () =>
      timedCalls(async (virt) =>
        each(await virt.connectListAllDomains(), (domain) => virt.domainGetXMLDesc(domain, ['inactive'])),
      ),
    start: (names) =>
      timedCalls((virt) =>
        each(names, async (name) => virt.domainCreateWithFlags(await virt.domainLookupByName(name))),
      ),
    removeAllBut: (kept) =>
      timedCalls(async (virt, pool) => {
        const others = (all) => all.filter(({ name }) => !kept.includes(name));
        await each(await virt.connectListAllDomains(['active']), (domain) => virt.domainDestroy(domain));
        await each(others(await virt.connectListAllDomains()), (domain) => virt.domainUndefineFlags(domain));
        await each(others(await virt.storagePoolListAllVolumes(pool)), (one) => virt.storageVolDelete(one));
      }),
  };
}
