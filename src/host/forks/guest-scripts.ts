// The guest's half of a fork. The agent runs each script as `/bin/sh -c SCRIPT sh ARGS...`.
import { noWaitForNetwork, prelude, reseedAndLock, steps } from './shared-shell.js';

export { identityScript } from './identity-script.js';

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

/** Readies the parent for the save, once its links are down. */
export const freezeScript = `${prelude}${steps}
# A kernel that cannot reseed then fails once, and not in every fork.
seed=
${reseedAndLock}

step 'prepare for a cold boot'
# Without links this service waits two minutes, and cloud-init holds the agent back until then.
if is_active systemd-networkd; then
  file=${noWaitForNetwork}
  mkdir -p "\${file%/*}"
  printf '[Service]\\nExecStart=\\nExecStart=/bin/true\\n' >$file
fi

step 'read the programs that forks need'
for program in cp date grep head rm sed ssh-keygen systemctl udevadm; do
  if has $program; then $program --version </dev/null >/dev/null 2>&1 || :; fi
done

step 'write to the disk'
rm -f $state/done
: >$state/frozen
sync`;
