// libvirt's live migration, version 3 of its protocol, with qq2 carrying the cookies between the hosts.
import { isIP } from 'node:net';
import { type DomainRef, LibvirtError, type TypedParams } from '../libvirt-rpc/index.js';
import type { Host } from './host.js';

const text = (field: string, value: string | undefined): TypedParams =>
  value === undefined ? [] : [{ field, type: 'string', value }];

/** The destination names itself by its host name, which the source often cannot look up. An address is surer. */
function migrationUri({ target: { host } }: Host): string | undefined {
  if (!host || /^(localhost|127\.|::1$)/.test(host)) return undefined;
  return isIP(host) === 6 ? `tcp://[${host}]` : host.includes('.') ? `tcp://${host}` : undefined;
}

/**
 * Moves a guest's memory, and what its overlays hold, into a domain of the same UUID on `to`, where it is
 * left paused. Returns the function that ends it on `from`; until that is called, it can go on there.
 */
export async function migrate(
  from: Host,
  to: Host,
  domain: DomainRef,
  relocate: (xml: string) => string,
): Promise<() => Promise<void>> {
  const both = ['live', 'paused', 'nonSharedInc', 'abortOnError'] as const;
  const source = [...both, 'changeProtection', 'autoConverge'] as const;
  const name = text('destination_name', domain.name);
  const confirm = (cookie: Uint8Array, cancelled: boolean): Promise<void> =>
    from.virt.domainMigrateConfirm3Params(domain, name, cookie, source, cancelled);

  const begun = await from.virt.domainMigrateBegin3Params(domain, name, source);
  let { cookie } = begun;
  try {
    const wish = [
      ...name,
      ...text('destination_xml', relocate(begun.xml)),
      ...text('migrate_uri', migrationUri(to)),
    ];
    const prepared = await to.virt.domainMigratePrepare3Params(wish, cookie, both);
    const params = [...name, ...text('migrate_uri', prepared.uri ?? migrationUri(to))];
    try {
      cookie = await from.virt.domainMigratePerform3Params(
        domain,
        undefined,
        params,
        prepared.cookie,
        source,
      );
    } catch (error) {
      await to.virt.domainMigrateFinish3Params(params, new Uint8Array(), both, true).catch(() => undefined);
      throw error;
    }
    ({ cookie } = await to.virt.domainMigrateFinish3Params(params, cookie, both, false));
  } catch (error) {
    // After a failed transfer the source has already gone on by itself, and says that there is nothing to confirm.
    await confirm(new Uint8Array(), true).catch((late: unknown) =>
      late instanceof LibvirtError ? undefined : Promise.reject(error as Error),
    );
    throw error;
  }
  return () => confirm(cookie, false);
}
