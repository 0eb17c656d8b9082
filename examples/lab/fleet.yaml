version: 1
name: lab
connection: qemu:///system
storage: lab

pools:
  lab: { path: /var/lib/libvirt/lab }

networks:
  lan: { mode: nat, cidr: 10.10.0.0/24, domain: lab.test }

secrets:
  disk-key: { env: DISK_KEY }

filters:
  no-telnet: { xml: filters/no-telnet.xml }

templates:
  web:
    image: debian.qcow2
    count: 2
    memory: 512MiB
    networks: [{ network: lan, address: 10.10.0.11, filter: no-telnet }]
  db:
    image: debian.qcow2
    memory: 512MiB
    networks: [{ network: lan, address: 10.10.0.21 }]
    encrypt: disk-key
