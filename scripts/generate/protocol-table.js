// The part of libvirt's remote protocol that qq2 uses. `npm run generate` turns it into typed code.
//
// A field is `name: type`. `T?` is an XDR optional and `T[]` a counted array. `name = 1` is a constant
// that callers do not pass, and a result named `_` is read and dropped. Every call and flag carries
// the libvirt version that introduced it.

export const structs = {
  Domain: 'name: string, uuid: uuid, id: int',
  Network: 'name: string, uuid: uuid',
  Filter: 'name: string, uuid: uuid',
  Pool: 'name: string, uuid: uuid',
  Volume: 'pool: string, name: string, key: string',
  Secret: 'uuid: uuid, usageType: int, usageId: string',
  Snapshot: 'name: string, domain: Domain',
  NodeDevice: 'name: string',
  DomainStats: 'domain: Domain, params: params',
  Address: 'type: int, address: string, prefix: uint',
  GuestInterface: 'name: string, mac: string?, addresses: Address[]',
  MemoryStat: 'field: string, value: uhyper',
};

/** Flag sets: the prefix of their C names, then `[bit, since]` for each. */
export const flags = {
  Xml: ['VIR_DOMAIN_XML', { secure: [1, '0.3.3'], inactive: [2, '0.3.3'], migratable: [8, '1.0.0'] }],
  ListDomains: [
    'VIR_CONNECT_LIST_DOMAINS',
    {
      active: [1, '0.9.13'],
      transient: [8, '0.9.13'],
      managedsave: [256, '0.9.13'],
      autostart: [1024, '0.9.13'],
    },
  ],
  ListPools: ['VIR_CONNECT_LIST_STORAGE_POOLS', { active: [2, '0.10.2'], autostart: [16, '0.10.2'] }],
  ListNetworks: ['VIR_CONNECT_LIST_NETWORKS', { active: [2, '0.10.2'], autostart: [16, '0.10.2'] }],
  Undefine: [
    'VIR_DOMAIN_UNDEFINE',
    {
      managedSave: [1, '0.9.4'],
      snapshotsMetadata: [2, '0.9.5'],
      nvram: [4, '1.2.9'],
      keepNvram: [8, '2.3.0'],
      checkpointsMetadata: [16, '5.6.0'],
      tpm: [32, '8.9.0'],
    },
  ],
  Start: ['VIR_DOMAIN_START', { paused: [1, '0.8.2'] }],
  Save: ['VIR_DOMAIN_SAVE', { running: [2, '0.9.5'] }],
  Affect: ['VIR_DOMAIN_AFFECT', { live: [1, '0.9.2'], config: [2, '0.9.2'] }],
  Stats: ['VIR_DOMAIN_STATS', { state: [1, '1.2.8'], interface: [16, '1.2.9'] }],
  BlockResize: ['VIR_DOMAIN_BLOCK_RESIZE', { bytes: [1, '0.9.11'] }],
  SnapshotDelete: ['VIR_DOMAIN_SNAPSHOT_DELETE', { metadataOnly: [2, '0.9.5'] }],
  Upload: ['VIR_STORAGE_VOL_UPLOAD', { sparseStream: [1, '3.4.0'] }],
};

/**
 * `name: [number, since, kind, arguments, results]`. The kind is `read` (changes nothing, answers at
 * once), `write`, `long` (a write that takes as long as its data) or `stream`.
 */
// prettier-ignore
export const procedures = {
  authList: [66, '0.4.0', 'read', '', 'types: int[]'],
  authPolkit: [70, '0.4.0', 'long', '', 'complete: int'],
  connectOpen: [1, '0.0.3', 'read', 'name: string?, flags: uint', ''],
  connectGetLibVersion: [157, '0.7.3', 'read', '', 'version: uhyper'],
  connectGetHostname: [59, '0.3.0', 'read', '', 'hostname: string'],
  connectGetCapabilities: [7, '0.2.1', 'read', '', 'xml: string'],
  connectDomainXMLToNative: [136, '0.6.4', 'read', 'format: string, xml: string, flags = 0', 'native: string'],

  connectListAllDomains: [273, '0.9.13', 'read', 'results = 1, flags: ListDomains', 'domains: Domain[], _: uint'],
  connectGetAllDomainStats: [344, '1.2.8', 'read', 'domains: Domain[], stats: Stats, flags = 0', 'records: DomainStats[]'],
  connectDomainEventCallbackRegisterAny: [316, '1.2.2', 'read', 'event: int, domain: Domain?', 'callback: int'],
  domainLookupByName: [23, '0.0.3', 'read', 'name: string', 'domain: Domain'],
  domainGetXMLDesc: [14, '0.0.3', 'read', 'domain: Domain, flags: Xml', 'xml: string'],
  domainGetState: [212, '0.9.2', 'read', 'domain: Domain, flags = 0', 'state: int, _: int'],
  domainDefineXML: [11, '0.1.1', 'write', 'xml: string', 'domain: Domain'],
  domainUndefineFlags: [231, '0.9.4', 'write', 'domain: Domain, flags: Undefine', ''],
  domainSetMetadata: [264, '0.9.10', 'write', 'domain: Domain, type = 2, xml: string?, prefix: string?, uri: string?, flags: Affect', ''],
  domainGetMetadata: [265, '0.9.10', 'read', 'domain: Domain, type = 2, uri: string?, flags: Affect', 'xml: string'],
  domainSetAutostart: [29, '0.2.1', 'write', 'domain: Domain, autostart: bool', ''],
  domainCreateWithFlags: [196, '0.8.2', 'long', 'domain: Domain, flags: Start', 'domain: Domain'],
  domainDestroy: [12, '0.0.3', 'write', 'domain: Domain', ''],
  domainShutdown: [33, '0.0.3', 'write', 'domain: Domain', ''],
  domainSuspend: [34, '0.0.3', 'write', 'domain: Domain', ''],
  domainResume: [28, '0.0.3', 'write', 'domain: Domain', ''],
  domainPMWakeup: [267, '0.9.11', 'write', 'domain: Domain, flags = 0', ''],
  domainManagedSave: [182, '0.8.0', 'long', 'domain: Domain, flags: Save', ''],
  domainHasManagedSaveImage: [183, '0.8.0', 'read', 'domain: Domain, flags = 0', 'saved: bool'],
  domainManagedSaveRemove: [184, '0.8.0', 'write', 'domain: Domain, flags = 0', ''],
  domainManagedSaveGetXMLDesc: [388, '3.7.0', 'read', 'domain: Domain, flags = 0', 'xml: string'],
  domainSaveFlags: [232, '0.9.4', 'long', 'domain: Domain, path: string, xml: string?, flags: Save', ''],
  domainRestoreFlags: [233, '0.9.4', 'long', 'path: string, xml: string?, flags: Save', ''],
  domainSaveImageGetXMLDesc: [235, '0.9.4', 'read', 'path: string, flags = 0', 'xml: string'],
  domainRename: [358, '1.2.19', 'write', 'domain: Domain, name: string?, flags = 0', '_: int'],
  domainBlockResize: [251, '0.9.8', 'write', 'domain: Domain, disk: string, size: uhyper, flags: BlockResize', ''],
  domainInterfaceAddresses: [353, '1.2.14', 'write', 'domain: Domain, source: uint, flags = 0', 'interfaces: GuestInterface[]'],
  domainListAllSnapshots: [274, '0.9.13', 'read', 'domain: Domain, results = 1, flags = 0', 'snapshots: Snapshot[], _: int'],
  domainSnapshotDelete: [193, '0.8.0', 'long', 'snapshot: Snapshot, flags: SnapshotDelete', ''],

  connectListAllStoragePools: [281, '0.10.2', 'read', 'results = 1, flags: ListPools', 'pools: Pool[], _: uint'],
  storagePoolLookupByName: [84, '0.4.1', 'read', 'name: string', 'pool: Pool'],
  storagePoolGetXMLDesc: [88, '0.4.1', 'read', 'pool: Pool, flags = 0', 'xml: string'],
  storagePoolDefineXML: [77, '0.4.1', 'write', 'xml: string, flags = 0', 'pool: Pool'],
  storagePoolCreateXML: [76, '0.4.1', 'write', 'xml: string, flags = 0', 'pool: Pool'],
  storagePoolBuild: [79, '0.4.1', 'write', 'pool: Pool, flags = 0', ''],
  storagePoolCreate: [78, '0.4.1', 'write', 'pool: Pool, flags = 0', ''],
  storagePoolSetAutostart: [90, '0.4.1', 'write', 'pool: Pool, autostart: bool', ''],
  storagePoolDestroy: [80, '0.4.1', 'write', 'pool: Pool', ''],
  storagePoolDelete: [81, '0.4.1', 'write', 'pool: Pool, flags = 0', ''],
  storagePoolUndefine: [82, '0.4.1', 'write', 'pool: Pool', ''],
  storagePoolRefresh: [83, '0.4.1', 'read', 'pool: Pool, flags = 0', ''],
  storagePoolListAllVolumes: [282, '0.10.2', 'read', 'pool: Pool, results = 1, flags = 0', 'volumes: Volume[], _: uint'],
  storageVolLookupByName: [95, '0.4.1', 'read', 'pool: Pool, name: string', 'volume: Volume'],
  storageVolLookupByPath: [97, '0.4.1', 'read', 'path: string', 'volume: Volume'],
  storageVolGetXMLDesc: [99, '0.4.1', 'read', 'volume: Volume, flags = 0', 'xml: string'],
  storageVolGetInfo: [98, '0.4.1', 'read', 'volume: Volume', '_: int, capacity: uhyper, allocation: uhyper'],
  storageVolCreateXML: [93, '0.4.1', 'write', 'pool: Pool, xml: string, flags = 0', 'volume: Volume'],
  storageVolCreateXMLFrom: [125, '0.6.4', 'long', 'pool: Pool, xml: string, source: Volume, flags = 0', 'volume: Volume'],
  storageVolDelete: [94, '0.4.1', 'write', 'volume: Volume, flags = 0', ''],
  storageVolWipe: [165, '0.8.0', 'long', 'volume: Volume, flags = 0', ''],
  storageVolResize: [260, '0.9.10', 'write', 'volume: Volume, capacity: uhyper, flags = 0', ''],
  storageVolUpload: [208, '0.9.0', 'stream', 'volume: Volume, offset: uhyper, length: uhyper, flags: Upload', ''],
  storageVolDownload: [209, '0.9.0', 'stream', 'volume: Volume, offset: uhyper, length: uhyper, flags = 0', ''],

  connectListAllNetworks: [283, '0.10.2', 'read', 'results = 1, flags: ListNetworks', 'networks: Network[], _: uint'],

  secretDefineXML: [142, '0.7.1', 'write', 'xml: string, flags = 0', 'secret: Secret'],
  secretLookupByUsage: [147, '0.7.1', 'read', 'usageType: int, usageId: string', 'secret: Secret'],
  secretGetXMLDesc: [143, '0.7.1', 'read', 'secret: Secret, flags = 0', 'xml: string'],
  secretUndefine: [146, '0.7.1', 'write', 'secret: Secret', ''],
};

/** The error codes that qq2 decides by, named as `VIR_ERR_*` is. */
export const errors = {
  internalError: 1,
  noSupport: 3,
  noConnect: 5,
  invalidArg: 8,
  operationFailed: 9,
  xmlError: 27,
  domExist: 28,
  operationDenied: 29,
  systemError: 38,
  noDomain: 42,
  noNetwork: 43,
  authFailed: 45,
  noStoragePool: 49,
  noStorageVol: 50,
  operationInvalid: 55,
  noNwfilter: 62,
  noSecret: 66,
  configUnsupported: 67,
  operationTimeout: 68,
  noDomainSnapshot: 72,
  argumentUnsupported: 74,
  authCancelled: 79,
  noDomainMetadata: 80,
  operationUnsupported: 84,
  agentUnresponsive: 86,
  resourceBusy: 87,
  accessDenied: 88,
  storageVolExist: 90,
  authUnavailable: 94,
};
