// What protects a clone on libvirt and cannot be carried over. Any of these stops an export, unless it is accepted.
import { devices, type Element, find } from '../../model/xml.js';
import { type Gap, type Maybe, present } from './gaps.js';
import type { ExportedClone } from './machine.js';

function xmlLosses(domain: Element): Maybe[] {
  const anyInterface = (child: string, attribute: string, value: string): boolean =>
    devices(domain, 'interface').some((node) => find(node, child)?.attributes[attribute] === value);
  return [
    anyInterface('port', 'isolated', 'yes') &&
      "an interface's <port isolated> is left out, so other guests can reach it; write a network policy",
    anyInterface('link', 'state', 'down') &&
      'an interface whose link is down gets connected; leave it out of networks',
    find(domain, 'launchSecurity') &&
      "<launchSecurity> is left out, so a node can read the guest's memory; add launchSecurity with a Kustomize patch",
    devices(domain, 'tpm').some((node) => find(node, 'backend', 'encryption')) &&
      "the TPM's state is not encrypted; set KubeVirt's vmStateStorageClass to a class that encrypts its volumes",
  ].map((message) => ['xml', message]);
}

export function cloneLosses({ hardware, nics, settings, definition, storageClass }: ExportedClone): Gap[] {
  const filters = hardware.networks.map(({ filter, source }): Maybe => {
    const isMultus = nics.some((nic) => nic.multus && nic.source === source);
    return [
      'networks',
      filter &&
        `the filter ${filter} is left out, so the traffic is not filtered; write a ${isMultus ? 'MultiNetworkPolicy' : 'NetworkPolicy'}`,
    ];
  });
  return present([
    ...filters,
    [
      'encrypt',
      settings.encrypt &&
        (storageClass
          ? `KubeVirt does not encrypt the disks; make sure that the class ${storageClass} encrypts its volumes`
          : 'the disks are not encrypted; name a class that encrypts its volumes with --storage-class before you accept this'),
    ],
    ...(definition ? xmlLosses(definition) : []),
  ]);
}
