# A fleet that runs on libvirt hosts as it is, and that a cluster can take over:
#
#   qq2 export kubevirt --namespace lab --out manifests && kubectl apply -f manifests
version: 1
name: lab

x-fedora: &fedora
  image: { oci: 'quay.io/containerdisks/fedora:44' }
  diskSize: 10GiB
  memory: 2GiB
  cloudInit: { userData: user-data.yaml }
  sshUser: fedora
  ready: { port: 22 }

templates:
  web:
    <<: *fedora
    count: 3
    overrides:
      3: { state: off }

  db:
    <<: *fedora
    vcpus: 2
    disks: { data: 50GiB }
    networks: [user, { bridge: br0, address: 192.0.2.10/24 }]
