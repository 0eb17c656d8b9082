#cloud-config
# This runs once, in the parent. Every fork has what it installs.
packages: [qemu-guest-agent, make]
ssh_genkeytypes: [ed25519]
runcmd:
  - systemctl start qemu-guest-agent
