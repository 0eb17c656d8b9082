version: 1
name: lab
connection: qemu:///system

x-debian: &debian # A file in the host's pool, so the repository holds no image.
  image: { volume: debian-12.qcow2, pool: default }
  memory: 1GiB

templates:
  web:
    <<: *debian
    count: 3

  db:
    <<: *debian
    disks: { data: 20GiB }
    # No merge can remove it until an earlier one has lifted this.
    protect: true
