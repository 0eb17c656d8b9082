version: 1
name: lab
connection: qemu:///system
templates:
  web:
    image:
      url: https://cloud.debian.org/images/cloud/bookworm/latest/debian-12-genericcloud-amd64.qcow2
      checksum: https://cloud.debian.org/images/cloud/bookworm/latest/SHA512SUMS
    count: 2
    cloudInit: { sshKeys: [~/.ssh/id_ed25519.pub] }
    sshUser: debian
    ready: { port: 22 }
