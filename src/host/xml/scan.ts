// The XML that libvirt prints is well-formed and nearly always plain, and a plan reads megabytes of it.
// This reads that subset, and the parser takes over at anything else. It earns its place on the benchmark's
// empty plan of 1,000 clones, which takes more than twice as long with the parser alone.
import { XmlElement, XmlText } from '@rgrove/parse-xml';

const [slash, space, close, newline] = [0x2f, 0x20, 0x3e, 0x0a];
const beyondPlain = ['&', '<!', '<?', '\r', '\t'];

/**
 * The root of a document that is known to be well-formed, or undefined if it is not plain. Given the
 * devices to leave out, none of which may hold another of its name, it also leaves out indentation.
 */
export function scan(xml: string, skipped?: ReadonlySet<string>): XmlElement | undefined {
  if (beyondPlain.some((mark) => xml.includes(mark))) return undefined;
  const open: XmlElement[] = [];
  for (let at = xml.indexOf('<'); at >= 0;) {
    let end = at + 1;
    let finished: XmlElement | undefined;
    if (xml.charCodeAt(end) === slash) {
      finished = open.pop();
      end = xml.indexOf('>', end);
    } else {
      for (let code; (code = xml.charCodeAt(end)) > space && code !== slash && code !== close;) end++;
      const name = xml.slice(at + 1, end);
      if (skipped?.has(name) && open.length === 2 && open[1]?.name === 'devices') {
        end = xml.indexOf('>', end);
        at = xml.indexOf('<', xml.charCodeAt(end - 1) === slash ? end : xml.indexOf(`</${name}>`, end) + 1);
        if (at <= end) return undefined;
        continue;
      }
      const node = new XmlElement(name, {}, []);
      while (xml.charCodeAt(end) === space) {
        const equals = xml.indexOf('=', end);
        const last = xml.indexOf(xml.charAt(equals + 1), equals + 2);
        if (equals < 0 || last < 0) return undefined;
        node.attributes[xml.slice(end + 1, equals)] = xml.slice(equals + 2, last);
        end = last + 1;
      }
      open.at(-1)?.children.push(node);
      if (xml.charCodeAt(end) === slash) [finished, end] = [node, end + 1];
      else open.push(node);
    }
    if (xml.charCodeAt(end) !== close) return undefined;
    if (open.length === 0) return xml.includes('<', end) ? undefined : finished;
    at = xml.indexOf('<', end);
    if (at > end + 1 && !(skipped && xml.charCodeAt(end + 1) === newline))
      open.at(-1)?.children.push(new XmlText(xml.slice(end + 1, at)));
  }
  return undefined;
}
