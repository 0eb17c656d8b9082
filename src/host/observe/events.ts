import { type DomainRef, Remote } from '../../libvirt-rpc/index.js';
import type { Host } from '../host.js';

/** libvirt's event ids for a domain's life cycle and for a change of its metadata. */
const eventIds = [0, 23];

/** Calls `listener` whenever any domain is defined, undefined, retagged, or changes its power state. */
export async function onDomainEvent({ client }: Host, listener: (domain: DomainRef) => void): Promise<void> {
  // Every domain event begins with the id of its callback and the domain.
  client.first.onEvent = (_, reader) => {
    reader.int();
    listener({ name: reader.string(), uuid: reader.uuid(), id: reader.int() });
  };
  const virt = new Remote(client.first);
  await Promise.all(eventIds.map((id) => virt.connectDomainEventCallbackRegisterAny(id, undefined)));
}
