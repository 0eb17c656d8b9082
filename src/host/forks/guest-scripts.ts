// The guest's half of a fork. The agent runs each script as `/bin/sh -c SCRIPT sh ARGS...`.
import {
  listFilesWith,
  noWaitForNetwork,
  parentRecord,
  prelude,
  reseedAndLock,
  steps,
} from './shared-shell.js';

/** The exit code of `settledScript` while the parent is still booting. */
export const notSettledYet = 75;

/**
 * Asks whether the parent has booted; $1 is a TCP port to wait for, or empty. It exits with 0, with
 * `notSettledYet` and what it waits for on stdout, or with 1 and why it cannot be forked on stderr.
 */
export const settledScript = `${prelude}
waiting() { echo "$1"; exit ${notSettledYet}; }
refuse() { printf '%s\\n' "$1" >&2; exit 1; }
exists() { [ -e "$1" ]; }

# systemd's generator decides before any service starts. OpenRC leaves no sign until cloud-init begins.
uses_cloud_init() {
  [ -e /run/cloud-init/enabled ] || [ -e /run/cloud-init/status.json ] && return
  exists /etc/runlevels/*/cloud-final && [ ! -e /etc/cloud/cloud-init.disabled ] &&
    [ ! -e /run/cloud-init/disabled ] && ! grep -q cloud-init=disabled /proc/cmdline
}
if uses_cloud_init; then
  [ -e /run/cloud-init/result.json ] || waiting 'cloud-init has not finished'
  while read -r line; do
    case $line in '"errors": [')
      read -r line
      refuse "cloud-init failed with \${line%,}; see /var/log/cloud-init.log in the guest, and correct the user data"
    esac
  done </run/cloud-init/result.json
fi

[ -w /etc ] ||
  refuse 'its guest agent may not write in /etc; if SELinux confines it, run "semanage permissive -a virt_qemu_ga_t" in the image'
find_interpreter || refuse 'it has neither perl nor python3, so forks would share their random numbers; install one of them'
if exists /etc/ssh/ssh_host_*_key && ! has ssh-keygen; then
  refuse 'it has SSH host keys but no ssh-keygen, so forks would share them; install ssh-keygen'
fi

[ -z "$1" ] || grep -qsE "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") [0-9A-F:]+ 0A " /proc/net/tcp /proc/net/tcp6 ||
  waiting "nothing listens on port $1"`;

/**
 * Readies the parent for the save, once its links are down, and leaves it with no network cards. Its arguments are
 * their MAC addresses. It exits with 0, or with 1 and a line on stderr.
 */
export const freezeScript = `${prelude}${steps}${listFilesWith}
# A kernel that cannot reseed then fails once, and not in every fork.
seed=
${reseedAndLock}

# What netplan generated for this boot then fits every fork as it is, which spares each two slow reloads.
know_by_slot() {
  case $2 in /sys/devices/pci*) ;; *) return ;; esac
  for file in /run/systemd/network/*-netplan-* /run/udev/rules.d/*-netplan*.rules; do
    [ ! -f "$file" ] || sed -i -E -e "/^\\[Match]/,/^\\[/ s/^(Permanent)?MACAddress=$1$/Path=pci-\${2##*/}/" \\
      -e "s/DRIVERS==\\"\\?\\*\\", //; s/ATTR\\{address\\}==\\"$1\\"/KERNELS==\\"\${2##*/}\\"/" "$file"
  done
}

step 'release the network cards'
# From their bus's driver, which resets a card when it takes it back; virtio_net does so only when it lets go.
# The order is a boot's, since it decides the kernel's names.
for device in /sys/bus/virtio/drivers/virtio_net/virtio? /sys/bus/virtio/drivers/virtio_net/virtio??; do
  [ -e "$device" ] || continue
  slot=$(cd -P "$device/.." && pwd)
  echo "$slot" >>$state/cards
  read -r mac <"$(echo "$device"/net/*)/address"
  know_by_slot "$mac" "$slot"
  echo "\${slot##*/}" >"$slot/driver/unbind"
done
for card in /sys/class/net/*; do
  [ ! -e "$card/device" ] || fail "\${card##*/} is not a virtio card, so forks would share its MAC address; use virtio"
done
[ ! -S /run/udev/control ] || { udevadm settle --timeout=10 || :; udevadm control --reload; }
list_files_with "$@"

step 'look at sshd'
# Before OpenSSH 9.8, which brought sshd-session, it starts itself anew for each connection, and reads its keys then.
for process in /proc/[0-9]*; do
  read -r program <"$process/comm" && [ "$program" = sshd ] || continue
  { ! grep -q sshd-session "$process/exe" && ! grep -q -e ' -[A-Za-z]*r' "$process/cmdline"; } || stale=yes
done 2>/dev/null
[ -n "$stale" ] || : >$state/sshd-reads-keys

if is_active systemd-networkd; then
  step 'prepare systemd-networkd'
  put() { mkdir -p "\${1%/*}" && printf "$2" >"$1"; }
  # Its DHCP id then follows the MAC address and not the machine id, which saves each fork a slow restart.
  put /etc/systemd/networkd.conf.d/00-qq2-fork.conf '[DHCPv4]\\nDUIDType=link-layer\\n[DHCPv6]\\nDUIDType=link-layer\\n'
  systemctl restart systemd-networkd.service
  # In a cold boot without links this waits two minutes, and cloud-init holds the agent back until then.
  put ${noWaitForNetwork} '[Service]\\nExecStart=\\nExecStart=/bin/true\\n'
fi

step 'read the programs that forks need'
for program in date head networkctl rm sed ssh-keygen; do
  if has $program; then $program --version </dev/null >/dev/null 2>&1 || :; fi
done

step 'write to the disk'
mkdir -p /etc/qq2
echo "$*" >${parentRecord}
: >$state/frozen
sync`;
