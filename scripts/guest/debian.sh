# Runs inside the new Debian root, once its packages are installed.

# The initramfs hands over to this path.
ln -s /lib/systemd/systemd /bin/init

# Nothing that identifies a machine, the one that built the image included.
rm -f /etc/ssh/ssh_host_* /var/lib/dbus/machine-id /etc/resolv.conf
: >/etc/machine-id
echo debian >/etc/hostname
printf '127.0.0.1 localhost\n::1 localhost\n' >/etc/hosts
mv /etc/ssh/sshd_config.ucf-dist /etc/ssh/sshd_config
echo 'HostKey /etc/ssh/ssh_host_ed25519_key' >/etc/ssh/sshd_config.d/host-key.conf

# cloud-init looks up made-up names and sudo its own, and neither question may leave the guest.
sed -i 's/^hosts:.*/hosts: files/' /etc/nsswitch.conf

# Only the seed is asked, and the modules that would reach for a mirror, a time server or a vendor are left out.
# The config stage's modules run in the final stage, which saves one start of Python.
cat >/etc/cloud/cloud.cfg.d/90-qq2.cfg <<'END'
datasource_list: [NoCloud]
manage_etc_hosts: localhost
ssh_genkeytypes: [ed25519]
cloud_init_modules:
  [bootcmd, write-files, set_hostname, update_hostname, update_etc_hosts, users-groups, ssh, set-passwords]
cloud_config_modules: []
cloud_final_modules:
  [runcmd, write-files-deferred, scripts-vendor, scripts-per-boot, scripts-per-instance, scripts-user, final-message]
END
systemctl mask cloud-config.service
systemctl enable systemd-networkd.service

# The rest is for speed under emulation.

# netplan's command is a large Python program, which for this verb only runs the generator.
cat >/usr/local/sbin/netplan <<'END'
#!/bin/sh
[ "$*" = generate ] && exec /lib/netplan/generate
exec /usr/sbin/netplan "$@"
END
chmod +x /usr/local/sbin/netplan

rm /usr/sbin/py3compile
env -u PYTHONDONTWRITEBYTECODE python3 -c 'import cloudinit.cmd.main, cloudinit.distros.debian, cloudinit.sources.DataSourceNoCloud'
python3 -m compileall -q /usr/lib/python3/dist-packages/cloudinit

mkdir /etc/systemd/system/systemd-udev-trigger.service.d
cat >/etc/systemd/system/systemd-udev-trigger.service.d/few-devices.conf <<'END'
[Service]
ExecStart=
ExecStart=udevadm trigger --action=add -s net -s block -s input -s virtio-ports
ExecStart=udevadm trigger --action=add /sys/class/tty/ttyS0
END

rm -rf /etc/systemd/system/timers.target.wants /var/log/journal /etc/update-motd.d/*
find /lib/systemd/system-generators -name 'systemd-*' ! -name systemd-getty-generator -delete
systemctl mask e2scrub_reap.service ldconfig.service modprobe@.service getty@.service getty-static.service \
  dev-hugepages.mount dev-mqueue.mount sys-kernel-debug.mount sys-kernel-tracing.mount \
  proc-sys-fs-binfmt_misc.automount systemd-tmpfiles-clean.timer
for name in binfmt firstboot journal-catalog-update journal-flush modules-load network-generator pstore \
  random-seed sysctl sysusers tmpfiles-setup-dev update-utmp update-utmp-runlevel; do
  systemctl mask "systemd-$name.service"
done
