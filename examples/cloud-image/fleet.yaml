version: 1
name: lab
connection: qemu:///system
templates:
  web:
    image: { os: debian-13 }
    count: 2
    cloudInit: { sshKeys: [~/.ssh/id_ed25519.pub] }
    ready: { port: 22 }
