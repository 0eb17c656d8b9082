// Limits that keep a small file from asking for a great deal of work. They hold before the schema is checked.
import { sum } from '../model/collections.js';
import { parseSet, runsIn } from '../model/sets.js';
import type { YamlDocument } from './document.js';

const maxEntries = 5000;
/** Each clone counts once for every override that covers it. */
const maxOverridden = 250_000;

const field = (mapping: unknown, key: string): unknown => (mapping as Record<string, unknown> | null)?.[key];

function covered(set: string, count: number): number {
  try {
    return sum(runsIn(parseSet(set), count).map(([from, to]) => to - from + 1));
  } catch {
    // Reported when the template is read.
    return 0;
  }
}

/** Notes a fault and returns false if the document passes one. */
export function withinLimits(document: YamlDocument): boolean {
  const refuse = (path: readonly string[], message: string): false => {
    document.fault(path, message);
    return false;
  };
  const templates = field(document.value, 'templates') ?? {};
  const names = document.keys(templates);
  if (names.length > maxEntries)
    return refuse(['templates'], `has more than the limit of ${maxEntries} entries`);

  let overridden = 0;
  for (const name of names) {
    const [template, path] = [field(templates, name), ['templates', name, 'overrides']];
    const sets = document.keys(field(template, 'overrides') ?? {});
    if (sets.length > maxEntries) return refuse(path, `has more than the limit of ${maxEntries} entries`);
    const count = field(template, 'count');
    overridden += sum(sets.map((set) => covered(set, typeof count === 'number' && count > 0 ? count : 1)));
    if (overridden > maxOverridden) {
      return refuse(
        path,
        `brings the file to ${overridden} overridden clones; the limit is ${maxOverridden}, ` +
          'so move what many clones share into the template',
      );
    }
  }
  return true;
}
