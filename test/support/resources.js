// Networks, pools, secrets and filters as virsh sees them, and as a user makes them by hand.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { describedPlan } from './plan-schema.js';

/** Runs a virsh command that takes an XML file. */
export function withXml(daemon, command, xml) {
  const file = join(daemon.dir, 'by-hand.xml');
  fs.writeFileSync(file, xml);
  daemon.virsh(command, file);
}

export function makeNetwork(daemon, name, gateway) {
  withXml(
    daemon,
    'net-define',
    `<network><name>${name}</name><ip address='${gateway}' prefix='24'/></network>`,
  );
  daemon.virsh('net-start', name);
}

/** A fixed address on a template's only network. */
export const fixed = (network, address) => [{ network, address }];

const elements = (node, name) =>
  node.children?.flatMap((one) => (one.name === name ? one : elements(one, name))) ?? [];

/** `{ 'web-1': '10.0.0.11' }`, after checking that DHCP and DNS agree, live and in the definition. */
export function reservations(daemon, network) {
  const tables = [[], ['--inactive']].flatMap((flags) => {
    const hosts = elements(parseXml(daemon.virsh('net-dumpxml', network, ...flags)), 'host');
    const [dhcp, dns] = [true, false].map((wanted) =>
      hosts.filter((one) => 'mac' in one.attributes === wanted),
    );
    return [
      dhcp.map(({ attributes }) => [attributes.name, attributes.ip]),
      dns.map((one) => [one.text.trim(), one.attributes.ip]),
    ].map(Object.fromEntries);
  });
  for (const table of tables) expect(table).toEqual(tables[0]);
  return tables[0];
}

/** All that a fleet could leave behind on a host. */
export function inventory(daemon) {
  const lists = ['list --all', 'net-list --all', 'pool-list --all', 'secret-list', 'nwfilter-list'];
  return daemon
    .virsh(lists.join('; '))
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').replace(/-{3,}/, ''))
    .sort();
}

/** A plan that the schema describes, in short: `['update network lan: active']`, with each changing field. */
export async function changesOf(lab, ...args) {
  const { changes } = describedPlan(await lab.ok('plan', '--json', ...args));
  return changes.map(({ action, kind, name, template, number, details }) => {
    const what = kind === 'clone' ? `${template}:${number}` : kind === 'base' ? kind : `${kind} ${name}`;
    return `${action} ${what}${action === 'update' ? `: ${details.map(({ field }) => field).join(' ')}` : ''}`;
  });
}

/** Expects a plan to fail with this code, and returns all that it says. */
export async function refusal(lab, code, ...args) {
  const result = await lab.qq2('plan', ...args);
  expect(result).toMatchObject({ code });
  return result.stdout + result.stderr;
}
