# Clones of a machine that was installed with virt-manager or virt-install, and is shut down.
# They get its hardware, and overlays on a sealed copy of each of its disks.
version: 1
name: farm

templates:
  runner:
    domain: golden
    count: 6
    overrides:
      5-6: { state: saved }
