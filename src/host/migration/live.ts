// libvirt's live migration, version 3 of its protocol, with qq2 carrying the cookies between the hosts.
import { isIP } from 'node:net';
import { LibvirtError } from '../../libvirt-rpc/errors.js';
import { type DomainRef, hasCode, type TypedParams, unlessRefused } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { runForAMoment } from '../domains/power.js';
import type { Host } from '../host.js';
import { powerOf } from '../observe/domains.js';
import { restoresInactive } from '../versions.js';

const text = (field: string, value: string | undefined): TypedParams =>
  value === undefined ? [] : [{ field, type: 'string', value }];

/** The destination names itself by its host name, which the source often cannot look up. An address is surer. */
function migrationUri({ target: { host } }: Host): string | undefined {
  if (!host || /^(localhost|127\.|::1$)/.test(host)) return undefined;
  return isIP(host) === 6 ? `tcp://[${host}]` : host.includes('.') ? `tcp://${host}` : undefined;
}

const arriving = ['live', 'paused', 'nonSharedInc'] as const;
const departing = [...arriving, 'changeProtection', 'abortOnError', 'autoConverge'] as const;

/** libvirt relays QEMU's words under the codes that any failed migration has, so only the text tells. */
function withTlsExplained(error: unknown, from: Host, to: Host): unknown {
  if (!(error instanceof LibvirtError) || !/\bTLS\b|x509|certificate|credentials/i.test(error.message))
    return error;
  return new Qq2Error(
    Exit.refused,
    `stays on ${from.name}, since QEMU cannot send it to ${to.name} over TLS (${error.message}); do one of these. ` +
      'Give QEMU certificates on both hosts, in /etc/pki/qemu unless qemu.conf names another folder. ' +
      "Or declare the clone `state: off`, so that its files move over qq2's own connections. " +
      'Or set `migration: unencrypted`, if nobody else can listen on that network',
    { cause: error },
  );
}

/**
 * By UUID, the cookies of migrations that wait for their verdict. libvirt allows no change to such a domain
 * until it gets one or the connection ends, and a watch keeps its connection.
 */
const undecided = new WeakMap<Host, Map<string, Uint8Array>>();

/** Tells the source that its guest has `gone`, or `stays` and goes on. Does nothing if it is not waiting for that. */
export async function endMigration(from: Host, domain: DomainRef, verdict: 'gone' | 'stays'): Promise<void> {
  const cookie = undecided.get(from)?.get(domain.uuid);
  if (!cookie) return;
  undecided.get(from)?.delete(domain.uuid);
  // A guest that was powered off meanwhile has nothing to confirm.
  await unlessRefused(
    from.virt.domainMigrateConfirm3Params(domain, [], cookie, departing, verdict === 'stays'),
  );
}

/** libvirt's `virDomainPausedReason` for a migration, a save, a snapshot and a start. */
const pausedSinceLoaded = [2, 3, 7, 11];

/** QEMU cannot copy from an inactive disk, and only letting the guest run for a moment activates it. */
async function activateDisks(host: Host, domain: DomainRef): Promise<void> {
  const { state, reason } = await host.virt.domainGetState(domain);
  if (powerOf(state) !== 'paused' || !pausedSinceLoaded.includes(reason)) return;
  if (restoresInactive(await host.virt.connectGetVersion())) await runForAMoment(host, domain);
}

/**
 * Moves a guest's memory, and what its overlays hold, into a domain of the same UUID on `to`. Both are left
 * paused. Whether it succeeds or fails, `endMigration` must follow.
 */
export async function migrate(
  from: Host,
  to: Host,
  domain: DomainRef,
  tls: boolean,
  relocate: (xml: string) => string,
): Promise<void> {
  await transfer(from, to, domain, tls ? ['tls'] : [], relocate).catch((error: unknown) => {
    throw tls ? withTlsExplained(error, from, to) : error;
  });
}

async function transfer(
  from: Host,
  to: Host,
  domain: DomainRef,
  channel: readonly 'tls'[],
  relocate: (xml: string) => string,
): Promise<void> {
  const [arrival, departure] = [
    [...arriving, ...channel],
    [...departing, ...channel],
  ];
  await activateDisks(from, domain);
  const waiting = undecided.get(from) ?? new Map<string, Uint8Array>();
  undecided.set(from, waiting);
  const name = text('destination_name', domain.name);
  const begun = await from.virt.domainMigrateBegin3Params(domain, name, departure);
  waiting.set(domain.uuid, new Uint8Array());

  const wish = [
    ...name,
    ...text('destination_xml', relocate(begun.xml)),
    ...text('migrate_uri', migrationUri(to)),
  ];
  const prepared = await to.virt.domainMigratePrepare3Params(wish, begun.cookie, arrival);
  const params = [...name, ...text('migrate_uri', prepared.uri ?? migrationUri(to))];
  // QEMU would go on sending to a host that has fallen silent for as long as TCP lets it.
  const leave = to.onLost(() => void from.virt.domainAbortJob(domain).catch(() => undefined));
  const cookie = await from.virt
    .domainMigratePerform3Params(domain, undefined, params, prepared.cookie, departure)
    .finally(leave)
    .catch(async (error: unknown) => {
      // After a failed transfer the source goes on by itself.
      waiting.delete(domain.uuid);
      const theirs = await to.virt
        .domainMigrateFinish3Params(params, new Uint8Array(), arrival, true)
        .catch((cause: unknown) => cause);
      // If the destination's QEMU died, only it knows why.
      throw hasCode(error, 'operationFailed') && hasCode(theirs, 'internalError') ? theirs : error;
    });
  waiting.set(domain.uuid, (await to.virt.domainMigrateFinish3Params(params, cookie, arrival, false)).cookie);
}
