// When libvirt learns of a restored guest's agent cannot be arranged on a real daemon. test/debian has the real agent.
import { setClock } from '../../src/host/domains/clock.js';

/** A guest whose agent libvirt shows from the reading `late` of its XML on. */
function hostWith({ late, open }) {
  const seen = { readings: 0, asked: false, set: false };
  const virt = {
    async domainGetXMLDesc() {
      const state = ++seen.readings >= late ? 'connected' : 'disconnected';
      const target = `<target name='org.qemu.guest_agent.0' state='${state}'/>`;
      return `<domain><devices><channel>${target}<alias name='channel1'/></channel></devices></domain>`;
    },
    async domainQemuMonitorCommand() {
      seen.asked = true;
      const ports = Object.entries({ charchannel0: true, charchannel1: open });
      return JSON.stringify({ return: ports.map(([label, is]) => ({ label, 'frontend-open': is })) });
    },
    domainSetTime: async () => (seen.set = seen.readings >= late),
  };
  return { virt, seen };
}

test.each([
  ['an agent that libvirt shows at once', { late: 1, open: true }, true, [1, false, true]],
  ['an agent that libvirt shows late', { late: 4, open: true }, true, [4, true, true]],
  ['a restored guest without an agent', { late: Infinity, open: false }, true, [1, true, false]],
  ['a resumed guest without an agent', { late: Infinity, open: false }, false, [1, false, false]],
])(
  'the clock is set through an agent, which is waited for only if it is there: %s',
  async (_, guest, restored, [readings, asked, set]) => {
    const host = hostWith(guest);
    expect(await setClock(host, {}, restored)).toBeUndefined();
    expect(host.seen).toEqual({ readings, asked, set });
  },
);
