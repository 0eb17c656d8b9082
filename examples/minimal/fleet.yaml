# Three running clones of a disk image that lies beside this file.
version: 1
name: minimal

templates:
  vm:
    image: disk.qcow2
    count: 3
    memory: 512MiB
