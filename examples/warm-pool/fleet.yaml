version: 1
name: ci
connection: qemu:///system
templates:
  runner:
    # A cloud image in the host's pool, so that no job needs a copy of it.
    image: { volume: debian-13.qcow2, pool: default }
    memory: 2GiB
    count: 20
    state: off
    overrides:
      1-4: { state: running }
    cloudInit: { userData: user-data.yaml, sshKeys: [ci.pub] }
    sshUser: debian
    ready: { port: 22, timeout: 10m }
    boot: fork
    claims: { ttl: 15m }
    rollout: { strategy: rolling, maxUnavailable: 4 }
