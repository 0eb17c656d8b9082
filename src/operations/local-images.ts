// How the steps of one apply get at images on this machine.
import type { Transfers } from '../host/storage/bases.js';
import { whileUnchanged } from '../images/image-file.js';
import { cached } from '../model/collections.js';
import type { LocalImage } from '../model/fleet.js';

interface Watching {
  readonly signal?: AbortSignal;
  readonly onProgress: Transfers['progress'];
}

/** A download is shared by the hosts that need it. What most runs do without is loaded on first use. */
export function localImages(): (watching: Watching) => Transfers['withImage'] {
  const downloads = new Map<string, Promise<LocalImage & { cached?: true }>>();
  return (watching) => async (from, use) => {
    if (from.kind !== 'file') {
      const local = await (from.kind === 'url'
        ? cached(downloads, from.checksum.hex, async () =>
            (await import('../images/download/image.js')).downloadImage(from.path, from.checksum, watching),
          )
        : cached(downloads, from.path, async () =>
            (await import('../images/registry/pull.js')).pullImage(from.reference, watching),
          ));
      await use(local);
      return { cached: local.cached ?? false };
    }
    const { packed } = from.image;
    if (packed) {
      const { withUnpacked } = await import('../images/with-unpacked.js');
      await withUnpacked(from.path, { ...from.image, packed }, watching, use);
    } else await whileUnchanged(from, () => use(from));
    return { cached: false };
  };
}
