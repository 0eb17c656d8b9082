#!/usr/bin/env bash
# system-daemon.sh DIR [LIBVIRTD.CONF LINE]...
#
# Runs a privileged libvirtd in mount, pid, network and hostname namespaces of its own, with its state in DIR.
# Each line on standard input restarts libvirtd, which is reported by a line on standard output.
# The end of standard input ends the namespaces and all in them. Needs root.
set -euo pipefail

dir=${1:?usage: system-daemon.sh DIR [LIBVIRTD.CONF LINE]...}
if [[ ${QQ2_IN_NAMESPACES-} != "$dir" ]]; then
  QQ2_IN_NAMESPACES=$dir exec unshare --mount --pid --net --uts --fork --mount-proc --kill-child \
    tini -- bash "$0" "$@"
fi
shift
cd "$dir"

# bind FOLDER TARGET
bind() {
  mkdir -p "$1"
  mount --bind "$1" "$2"
}

# A /run of its own also hides the machine's D-Bus, and so its firewalld and systemd-machined.
mount -t tmpfs -o mode=755 tmpfs /run
mkdir /run/libvirt /run/lock
bind run /run/libvirt
bind etc /etc/libvirt
bind lib /var/lib/libvirt
mkdir -p lib/dnsmasq
bind cache /var/cache/libvirt
bind log /var/log
if [[ -d /var/lib/swtpm-localca ]]; then
  bind swtpm-localca /var/lib/swtpm-localca
  chown tss swtpm-localca
fi
mount -t sysfs sysfs /sys
mount -t cgroup2 -o ro cgroup2 /sys/fs/cgroup
# Tests use emulation everywhere, so that they behave the same with and without working KVM.
if [[ -e /dev/kvm ]]; then
  install -m 000 /dev/null no-kvm
  mount --bind no-kvm /dev/kvm
fi
hostname "${dir##*/}"
ip link set lo up

cp -r /usr/share/libvirt/nwfilter etc/
mkdir -p etc/pki
printf '%s\n' 'stdio_handler = "file"' 'security_driver = "none"' 'cgroup_controllers = []' \
  'namespaces = []' 'max_core = 0' 'migrate_tls_x509_cert_dir = "/etc/libvirt/pki"' >etc/qemu.conf
# The first line with a key wins, so the caller's come first.
printf '%s\n' "$@" 'auth_unix_rw = "none"' 'auth_unix_ro = "none"' \
  "host_uuid = \"$(</proc/sys/kernel/random/uuid)\"" >etc/libvirtd.conf

while true; do
  libvirtd --pid-file /run/libvirt/libvirtd.pid </dev/null >&2 &
  echo started
  read -r || exit 0
  kill -KILL $! || true
  wait $! || true
done
