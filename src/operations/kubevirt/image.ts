// Where a cluster gets a template's image from.
import type { V1beta1DataVolumeSource } from '@kubevirt-ui-ext/kubevirt-api/kubevirt';
import { describeSource, type Fleet, type Template } from '../../model/fleet.js';
import { formatReference, ociHint, pinned } from '../../model/oci.js';
import { qq2Command } from '../../model/shell.js';
import { type Refusal, refusal } from '../../plan/refusal.js';

export function pushFix(fleet: Fleet, { name, source, os }: Template): string {
  const repository = name
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/-$/, '');
  const push = qq2Command(fleet, 'image', 'push', name, `REGISTRY/${repository}:v1`);
  const written = `image: { ${os ? `os: ${os}, ` : ''}oci: REGISTRY/${repository}:v1 }`;
  const more =
    source.kind === 'domain' ? ' in the place of domain, with its memory, vcpus, firmware and networks' : '';
  return `run ${push} with your registry, and write ${written}${more}, which outdates any clones that it has on libvirt`;
}

function whyUnfetchable(url: URL): string | undefined {
  if (url.username || url.password || url.search)
    return 'has a login or a query in its URL, which qq2 prints nowhere';
  return url.pathname.endsWith('.bz2') ? 'is packed with bzip2, which CDI does not unpack' : undefined;
}

export function importSource(fleet: Fleet, template: Template): V1beta1DataVolumeSource | Refusal {
  const { source } = template;
  const unfit = (why: string, fix = pushFix(fleet, template)): Refusal =>
    refusal('source', `${describeSource(source)} ${why}`, fix);
  switch (source.kind) {
    case 'oci': {
      const { reference } = source;
      const url = formatReference(reference.digest ? pinned(reference, reference.digest) : reference);
      return { registry: { url: `docker://${url}` } };
    }
    case 'url': {
      const url = new URL(source.url);
      const why = whyUnfetchable(url);
      return why ? unfit(why) : { http: { url: url.origin + url.pathname } };
    }
    case 'file':
      return unfit('is a local image, which a cluster cannot read', ociHint(source.label));
    case 'volume':
      return unfit('is on a libvirt host, which a cluster cannot read');
    case 'domain':
    case 'xml':
      return unfit(
        'is a libvirt machine, whose definition has no equal and whose disks a cluster cannot read',
      );
  }
}
