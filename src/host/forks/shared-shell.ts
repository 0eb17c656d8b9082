// What the guest's scripts have in common. They keep to POSIX sh, and to the options that GNU and BusyBox share.
// They use the shell's builtins where they can, since each new process is slow in a guest that was just restored.

/** In memory, so a fork inherits it only together with its parent's running programs. */
const stateFolder = '/run/qq2-fork';

/** The parent's MAC addresses. A guest that has this file has no identity of its own yet. */
export const parentRecord = '/etc/qq2/parent';

/** Only on the parent's disk, and until a fork has its identity. */
export const noWaitForNetwork = '/etc/systemd/system/systemd-networkd-wait-online.service.d/qq2-fork.conf';

export const prelude = `
export PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
LC_ALL=C
umask 022
has() { command -v "$1" >/dev/null; }
find_interpreter() {
  for interpreter in perl python3 /usr/libexec/platform-python; do has $interpreter && return; done
  return 1
}`;

/** Ends the script at the first failure, with one line: what `step` says, and the last that was printed. */
export const steps = `
set -e
state=${stateFolder}
log=$state/$$.log
[ -d $state ] || mkdir -p -m 700 $state
exec 3>&2 >$log 2>&1
step() { doing=$1; echo; }
fail() { echo "$1"; exit 1; }
report() {
  cause=
  while read -r line || [ -n "$line" ]; do cause=$line; done <$log
  printf '%s\\n' "could not $doing\${cause:+: $cause}; see $log in the guest" >&3
  exit 1
}
trap '[ $? = 0 ] || report' EXIT
is_active() { [ -L "/run/systemd/units/invocation:$1.service" ]; }`;

/**
 * Mixes `$seed` into the kernel's pool (RNDADDENTROPY) and reseeds from it (RNDRESEEDCRNG). Before Linux 5.18 the
 * reseed does nothing unless the bytes were credited. It then waits for a lock on descriptor 9, which stays with
 * the shell: not every guest has flock(1).
 */
export const reseedAndLock = `
step "reseed the kernel's random generator"
find_interpreter || fail 'neither perl nor python3 is installed'
exec 9>$state/lock
if [ $interpreter = perl ]; then
  LC_ALL=C perl -e '
    $seed = pack "H*", <STDIN> =~ /(\\w*)/;
    $entropy = pack "iia*", 8 * length $seed, length $seed, $seed;
    open(POOL, ">", "/dev/urandom") && ioctl(POOL, 0x40085203, $entropy) && ioctl(POOL, 0x5207, 0) &&
      open(LOCK, ">&=", 9) && flock(LOCK, 2) or die "$!\\n"'
else
  $interpreter -I -S -c 'if True:
    import fcntl, struct
    seed = bytes.fromhex(input())
    pool = open("/dev/urandom", "wb")
    fcntl.ioctl(pool, 0x40085203, struct.pack("ii", 8 * len(seed), len(seed)) + seed)
    fcntl.ioctl(pool, 0x5207)
    fcntl.flock(9, fcntl.LOCK_EX)'
fi <<END
$seed
END`;

/** Defines a function that lists in $state/files the network configuration which has one of these MAC addresses. */
export const listFilesWith = `
list_files_with() {
  patterns= folders=
  for mac; do patterns="$patterns -e $mac"; done
  for folder in /etc/netplan /run/netplan /etc/systemd/network /run/systemd/network /etc/udev/rules.d /run/udev/rules.d \\
    /etc/NetworkManager/system-connections /run/NetworkManager/system-connections /etc/sysconfig/network-scripts \\
    /etc/sysconfig/network /etc/network /etc/iftab /etc/mactab; do
    [ ! -e $folder ] || folders="$folders $folder"
  done
  # grep also complains of links that lead nowhere.
  { [ $# = 0 ] || [ -z "$folders" ] || grep -rils $patterns $folders || :; } >$state/files
}`;
