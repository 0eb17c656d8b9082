import { addressesOf, type Fleet, unfitAddress } from '../model/fleet.js';
import { formatAddress } from '../model/ipv4.js';
import { hostName } from '../model/names.js';
import { places } from './numbered.js';

/** Notes the first clone for which each `address` is outside its network, or is another clone's. */
export function checkAddresses({ templates, resources }: Fleet): void {
  const subnets = new Map(
    resources.flatMap((one) =>
      one.kind === 'network' && 'subnet' in one.from ? [[one.name, one.from.subnet] as const] : [],
    ),
  );
  const taken = new Map<string, string>();
  for (const { name, clones } of templates) {
    for (const { number, settings } of clones) {
      for (const { index, network, address } of addressesOf(settings, number)) {
        const [clone, subnet] = [`${name}:${number}`, subnets.get(network)];
        const keys = [`${network} ${address}`, `${network} ${hostName(name, number)}`];
        const [sameAddress, sameName] = keys.map((key) => taken.get(key));
        for (const key of keys) taken.set(key, clone);
        const why =
          (sameAddress &&
            `gives ${clone} ${formatAddress(address)}, which ${sameAddress} has; start elsewhere`) ||
          (sameName && `gives ${clone} the DNS name that ${sameName} has on this network; keep one`) ||
          (subnet && unfitAddress(clone, address, subnet, subnet.first + 1));
        const nic = (settings.unnumbered ?? settings).hardware.networks?.[index];
        if (!why || !nic) continue;
        places.get(nic)?.at('address').fault(why);
        places.delete(nic);
      }
    }
  }
}
