// Turns a copy of the parent into a machine of its own. Each part can run again after it was cut short.
import {
  listFilesWith,
  noWaitForNetwork,
  parentRecord,
  prelude,
  reseedAndLock,
  steps,
} from './shared-shell.js';

const input = `
step 'read its arguments'
read -r began _ </proc/uptime
name=$1 time=$2
case $name in '' | *[!A-Za-z0-9.-]*) fail "\\"$name\\" is not a host name" ;; esac
case $time in '' | .* | *[!0-9.]*) fail "\\"$time\\" is not a time" ;; esac
shift 2
read -r seed || :
case \${#seed}:$seed in 128:*[!0-9a-fA-F]*) false ;; 128:*) ;; *) false ;; esac || fail 'the input is not 128 hex digits'`;

/** The time is as old as the wait for the lock. The sum is in hundredths, and the 1 keeps "08" from being octal. */
const clock = `
step 'set the clock'
hundredths() {
  case $1 in *.*) fraction=\${1#*.}00 ;; *) fraction=00 ;; esac
  result=$((\${1%.*} * 100 + 1\${fraction%"\${fraction#??}"} - 100))
}
read -r uptime _ </proc/uptime
hundredths "$time" && now=$result
hundredths "$uptime" && now=$((now + result))
hundredths "$began" && now=$((now - result))
# BusyBox takes no fraction.
date -s "@\${now%??}.\${now#"\${now%??}"}" >/dev/null 2>&1 || date -s "@$(((now + 50) / 100))" >/dev/null`;

/** `sed -i` and writing in place both keep a file's SELinux label. /etc/hostname holds the old name until the end. */
const hostName = `
step 'set the host name'
old=
[ ! -f /etc/hostname ] || read -r old </etc/hostname || :
old=\${old%%.*}
if [ -f /etc/hosts ] && [ -n "$old" ] && [ "$old" != localhost ]; then
  set -f
  while IFS= read -r line || [ -n "$line" ]; do
    words= known=
    for word in $line; do
      case $word in "$old" | "$old".*) word=$name\${word#"$old"} known=yes ;; esac
      words="\${words:+$words }$word"
    done
    [ -z "$known" ] || line=$words
    printf '%s\\n' "$line"
  done </etc/hosts >$state/hosts
  set +f
  overwrite /etc/hosts <$state/hosts
fi
echo "$name" >/proc/sys/kernel/hostname
echo "$name" >/etc/hostname`;

const machineId = `
step 'replace the machine id'
IFS=- read -r a b c d e </proc/sys/kernel/random/uuid
# systemd mounts a file over it while /etc is read-only, and what is written to that one does not last.
[ ! /etc/machine-id -ef /run/machine-id ] || umount /etc/machine-id
for file in /etc/machine-id /run/machine-id /var/lib/dbus/machine-id; do
  [ ! -f $file ] || echo "$a$b$c$d$e" >$file
done

step 'replace the saved random seed'
for file in /var/lib/systemd/random-seed /var/lib/urandom/random-seed /var/lib/random-seed \\
  /var/lib/misc/random-seed /var/lib/seedrng/seed.*; do
  [ ! -f "$file" ] || head -c 512 /dev/urandom >"$file"
done`;

const hostKeys = `
step 'make new SSH host keys'
for key in /etc/ssh/ssh_host_*_key; do
  [ -f "$key" ] || continue
  type=\${key#/etc/ssh/ssh_host_} draft=$state/\${key##*/}
  [ ! -e "$draft" ] || rm "$draft"
  ssh-keygen -q -t "\${type%_key}" -N '' -C "root@$name" -f "$draft" </dev/null
  # Into the old files, which keeps their group and their SELinux labels.
  overwrite "$key" <"$draft"
  overwrite "$key.pub" <"$draft.pub"
done

step 'have sshd use its new keys'
# A signal is faster than a restart, but it ends an sshd that is still starting or that got its socket from systemd.
if [ -d /run/systemd/system ] && { [ ! -e $state/frozen ] || [ -L /etc/systemd/system/sockets.target.wants/ssh.socket ]; }; then
  add_unit ssh sshd
elif [ ! -e $state/sshd-reads-keys ]; then
  for process in /proc/[0-9]*; do
    if read -r program <"$process/comm" && [ "$program" = sshd ]; then kill -HUP "\${process#/proc/}" || :; fi
  done 2>/dev/null
fi`;

const networkFiles = `
step 'put the new MAC addresses in the network configuration'
read -r macs <${parentRecord}
[ -e $state/frozen ] || list_files_with $macs
edits= left="$macs "
for mac; do
  [ -z "\${left%% *}" ] || edits="$edits -e s/\${left%% *}/$mac/gI"
  left=\${left#* }
done
files= reloads=
while read -r file; do
  files="$files$file
"
  case $file in */systemd/network/* | */udev/*) reloads=yes ;; esac
done <$state/files
# The names of NetworkManager's files may have spaces.
[ -z "$files" ] || [ -z "$edits" ] || (IFS='
'; set -f; set -- $files; unset IFS; exec sed -i $edits "$@")

step "drop the parent's DHCP leases and ids"
rm -f $state/ssh_host_* /run/systemd/netif/leases/* /var/lib/NetworkManager/*.lease /var/lib/NetworkManager/secret_key \\
  /var/lib/dhcp/dhclient*.leases /var/lib/dhclient/*.lease* /var/lib/dhcpcd/*.lease* /var/lib/dhcpcd/duid \\
  /var/lib/dhcpcd/secret /var/lib/wicked/lease-*.xml /var/lib/wicked/duid.xml ${noWaitForNetwork}`;

/** Each of these keeps the machine id, or a DHCP client id, for as long as it runs. */
const services = `
step 'restart the services that knew the parent'
# journalctl reads all of /run/log/journal, but under /var only the folder of this machine id.
[ ! -d /var/log/journal ] || add_unit systemd-journald
if is_active systemd-networkd; then
  { [ -e $state/frozen ] && { [ -z "$reloads" ] || networkctl reload; }; } || add_unit systemd-networkd
fi
add_unit NetworkManager wickedd dhcpcd
[ -z "$units" ] || systemctl try-restart $units`;

/**
 * The parent let go of its cards. Taking one back resets it, and it then has the address in the fork's XML as its
 * permanent one. netplan and NetworkManager match by that, and `ip link set address` would leave it the parent's.
 */
const cards = `
step 'give the network cards their new MAC addresses'
if [ -f $state/cards ]; then
  # udev names each card again, and looks for changed rules only every few seconds.
  [ -z "$reloads" ] || [ ! -S /run/udev/control ] || udevadm control --reload
  while read -r slot; do
    [ -e "$slot/driver" ] || echo "\${slot##*/}" >"$slot/subsystem/drivers_probe"
  done <$state/cards
fi
has_card() {
  for card in /sys/class/net/*; do read -r address <"$card/address" && [ "$address" = "$1" ] && return; done 2>/dev/null
  return 1
}
for mac; do
  # udev may be renaming the card, or early in a cold boot be loading its driver.
  for pause in 0.1 0.4 1 2 4 8 none; do
    ! has_card "$mac" || break
    [ $pause != none ] || fail "no card has $mac"
    sleep $pause
  done
done

step 'have the network cards ask for leases'
# These wait for a lease, which cannot come before the links are up.
units=
add_unit networking network wicked
if [ -n "$units" ]; then
  systemctl --no-block try-restart $units
elif [ -e /run/openrc/started/networking ]; then
  { ifdown -a -f || :; ifup -a; } </dev/null >/dev/null 2>&1 3>&- 9>&- &
fi`;

/** A hook gets neither the agent's pipe nor the lock, so it may leave a program running. */
const hooks = `
for hook in /etc/qq2/fork.d/*; do
  [ -f "$hook" ] && [ -x "$hook" ] || continue
  step "run the hook $hook"
  QQ2_HOSTNAME=$name "$hook" </dev/null 3>&- 9>&- || { doing="$doing (exit $?)"; exit 1; }
done`;

/**
 * Runs in a fork whose links are down. Its arguments are the host name, the seconds since the epoch, and the MAC
 * of each interface; its input is a line of 128 random hex digits. It exits with 0, or with 1 and a line on
 * stderr. Once it has succeeded, another run only reseeds and sets the clock.
 */
export const identityScript = `${prelude}${steps}${listFilesWith}
units=
# Notes those of its arguments that are running.
add_unit() { for unit; do if is_active "$unit"; then units="$units $unit.service"; fi; done; }
overwrite() { while IFS= read -r line; do printf '%s\\n' "$line"; done >"$1"; }
${input}
${reseedAndLock}
${clock}
[ -f ${parentRecord} ] || exit 0
${hostName}
${machineId}
${hostKeys}
${networkFiles}
${services}
${cards}
${hooks}

step 'write to the disk'
sync
rm ${parentRecord}`;
