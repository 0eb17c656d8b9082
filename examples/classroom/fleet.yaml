# A seat for each student, with a home disk that outlasts the system disk.
#
#   qq2 apply --replace student       a clean system for the next lesson; the home disks stay
#   qq2 apply --replace student:7     the same for one seat
version: 1
name: class

x-seat: &seat
  image: disk.qcow2
  memory: 2GiB
  vcpus: 2
  disks: { home: 10GiB }
  graphics: spice
  shutdown: { timeout: 2m, force: true }

templates:
  teacher:
    <<: *seat
    memory: 4GiB
    protect: true
    state: any

  student:
    <<: *seat
    count: 24
    state: any # students start and stop their own
    overrides:
      21-24: { state: off } # spare seats
