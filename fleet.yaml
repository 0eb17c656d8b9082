# The fleet that `npm run demo` applies in the sandbox.
version: 1
name: demo

templates:
  tiny:
    image: .cache/guest.qcow2 # a small Linux, which the demo builds
    count: 4
    memory: 128MiB
    overrides:
      3: { state: saved }
      4: { state: off }
