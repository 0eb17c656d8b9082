/** What QEMU asks of a client of a running guest's display: `password` or `none`. */
export function displayLock(daemon, name) {
  const ask = (execute) =>
    JSON.parse(daemon.virsh('qemu-monitor-command', name, JSON.stringify({ execute }))).return;
  const { auth } = [ask('query-vnc'), ask('query-spice')].find((display) => display?.enabled);
  return auth === 'none' ? auth : 'password';
}
