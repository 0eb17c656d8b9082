// How the steps of one apply get at images on this machine.
import type { LocalImage, Transfers } from '../host/storage/bases.js';
import { inspectImage } from '../images/image-file.js';
import { cached } from '../model/collections.js';
import { Exit, Qq2Error } from '../model/errors.js';

interface Watching {
  readonly signal?: AbortSignal;
  readonly onProgress: Transfers['progress'];
}

/** The file is read again only if its times leave a doubt. */
async function assertUnchanged({ path, image }: LocalImage): Promise<void> {
  const now = await inspectImage(path).catch(() => undefined);
  if (now?.sha256 !== image.sha256)
    throw new Qq2Error(
      Exit.source,
      `${path} changed while it was being read; apply again once it is complete`,
    );
}

/** A download is shared by the hosts that need it. Its code is loaded on first use, since most runs do without. */
export function localImages(): (watching: Watching) => Transfers['withImage'] {
  const downloads = new Map<string, Promise<LocalImage & { cached?: boolean }>>();
  return (watching) => async (from, use) => {
    const local =
      from.kind === 'url'
        ? await cached(downloads, from.checksum.hex, async () =>
            (await import('../images/download/image.js')).downloadImage(from.path, from.checksum, watching),
          )
        : from;
    await use(local);
    await assertUnchanged(local);
    return { cached: 'cached' in local && local.cached === true };
  };
}
