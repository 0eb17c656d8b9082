import { catalog, type CatalogImage } from './catalog.js';
import { didYouMean, listOf, quote } from './text.js';

export const osNamed = (name: string): CatalogImage | undefined =>
  catalog.find((one) => one.name === name.toLowerCase());

const familyOf = (name: string): string => /[a-z]+/.exec(name.toLowerCase())?.[0] ?? '';

/** What to tell somebody whose name for an image is not in the catalog. */
export function noSuchOs(name: string): string {
  const typed = familyOf(name);
  const isNear = (one: string): boolean =>
    typed.length > 2 &&
    (one.includes(typed) ||
      typed.startsWith(familyOf(one)) ||
      didYouMean(typed, [familyOf(one)]) !== undefined);
  const near = catalog.flatMap((one) =>
    isNear(one.name) || one.title.toLowerCase().includes(`(${typed}`) ? quote(one.name) : [],
  );
  const hint = near.length > 0 ? `did you mean ${listOf(near, 'or')}? ` : '';
  return `${hint}\`qq2 image catalog\` lists the names`;
}
