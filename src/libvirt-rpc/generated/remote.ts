// Generated from scripts/generate/protocol-table.js by `npm run generate`. Do not edit.
import { type Caller, flagBits, type Flags } from '../caller.js';
import { type Stream } from '../stream.js';
import { type TypedParams, type XdrReader, type XdrWriter } from '../xdr.js';

export interface DomainRef {
  readonly name: string;
  readonly uuid: string;
  readonly id: number;
}

export interface NetworkRef {
  readonly name: string;
  readonly uuid: string;
}

export interface FilterRef {
  readonly name: string;
  readonly uuid: string;
}

export interface PoolRef {
  readonly name: string;
  readonly uuid: string;
}

export interface VolumeRef {
  readonly pool: string;
  readonly name: string;
  readonly key: string;
}

export interface SecretRef {
  readonly uuid: string;
  readonly usageType: number;
  readonly usageId: string;
}

export interface SnapshotRef {
  readonly name: string;
  readonly domain: DomainRef;
}

export interface HostInterfaceRef {
  readonly name: string;
  readonly mac: string;
}

export interface DomainStatsRef {
  readonly domain: DomainRef;
  readonly params: TypedParams;
}

export interface AddressRef {
  readonly type: number;
  readonly address: string;
  readonly prefix: number;
}

export interface GuestInterfaceRef {
  readonly name: string;
  readonly mac: string | undefined;
  readonly addresses: readonly AddressRef[];
}

export interface LeaseRef {
  readonly bridge: string;
  readonly expires: number;
  readonly type: number;
  readonly mac: string | undefined;
  readonly iaid: string | undefined;
  readonly address: string;
  readonly prefix: number;
  readonly host: string | undefined;
  readonly clientId: string | undefined;
}

export interface MemoryStatRef {
  readonly field: string;
  readonly value: number;
}

const XmlFlags = { secure: [1, 3003], inactive: [2, 3003] } as const;
const ListDomainsFlags = {
  active: [1, 9013],
  transient: [8, 9013],
  managedsave: [256, 9013],
  autostart: [1024, 9013],
  hasSnapshot: [4096, 9013],
} as const;
const ListPoolsFlags = { active: [2, 10002], autostart: [16, 10002] } as const;
const ListNetworksFlags = { active: [2, 10002], autostart: [16, 10002] } as const;
const UndefineFlags = {
  managedSave: [1, 9004],
  snapshotsMetadata: [2, 9005],
  nvram: [4, 1002009],
  keepNvram: [8, 2003000],
  checkpointsMetadata: [16, 5006000],
  tpm: [32, 8009000],
} as const;
const StartFlags = { paused: [1, 8002], autodestroy: [2, 9003] } as const;
const DestroyFlags = { graceful: [1, 9010] } as const;
const SaveFlags = { running: [2, 9005] } as const;
const AffectFlags = { live: [1, 9002], config: [2, 9002] } as const;
const StatsFlags = { state: [1, 1002008], interface: [16, 1002009] } as const;
const BlockResizeFlags = { bytes: [1, 9011] } as const;
const SnapshotDeleteFlags = { metadataOnly: [2, 9005] } as const;
const NetworkXmlFlags = { inactive: [1, 9010] } as const;
const SnapshotRevertFlags = { force: [4, 9007] } as const;
const MonitorFlags = { hmp: [1, 8008] } as const;
const ConsoleFlags = { force: [1, 9011] } as const;
const NetworkUpdateFlags = { live: [1, 10002], config: [2, 10002] } as const;
const MigrateFlags = {
  live: [1, 3002],
  paused: [32, 7005],
  nonSharedInc: [128, 8002],
  changeProtection: [256, 9004],
  abortOnError: [4096, 1001000],
  autoConverge: [8192, 1002003],
  tls: [65536, 3002000],
} as const;
const DownloadFlags = { sparseStream: [1, 3004000] } as const;
const UploadFlags = { sparseStream: [1, 3004000] } as const;

/** libvirt's remote program, one method a procedure. */
export class Remote {
  constructor(private readonly caller: Caller) {}

  authList(): Promise<readonly number[]> {
    return this.caller.call(
      { name: 'authList', number: 66, since: 4000, kind: 'read' },
      () => undefined,
      (r) => r.array(() => r.int()),
    );
  }

  authPolkit(): Promise<number> {
    return this.caller.call(
      { name: 'authPolkit', number: 70, since: 4000, kind: 'long' },
      () => undefined,
      (r) => r.int(),
    );
  }

  connectOpen(name: string | undefined, flags: number): Promise<void> {
    return this.caller.call(
      { name: 'connectOpen', number: 1, since: 3, kind: 'read' },
      (w) => {
        w.optional(name, (v) => w.string(v));
        w.uint(flags);
      },
      () => undefined,
    );
  }

  connectGetLibVersion(): Promise<number> {
    return this.caller.call(
      { name: 'connectGetLibVersion', number: 157, since: 7003, kind: 'read' },
      () => undefined,
      (r) => r.uhyper(),
    );
  }

  connectGetVersion(): Promise<number> {
    return this.caller.call(
      { name: 'connectGetVersion', number: 4, since: 3, kind: 'read' },
      () => undefined,
      (r) => r.uhyper(),
    );
  }

  connectGetHostname(): Promise<string> {
    return this.caller.call(
      { name: 'connectGetHostname', number: 59, since: 3000, kind: 'read' },
      () => undefined,
      (r) => r.string(),
    );
  }

  connectSupportsFeature(feature: number): Promise<boolean> {
    return this.caller.call(
      { name: 'connectSupportsFeature', number: 60, since: 3002, kind: 'read' },
      (w) => {
        w.int(feature);
      },
      (r) => r.bool(),
    );
  }

  nodeGetMemoryStats(cell: number): Promise<readonly MemoryStatRef[]> {
    return this.caller.call(
      { name: 'nodeGetMemoryStats', number: 228, since: 9003, kind: 'read' },
      (w) => {
        w.uint(4);
        w.int(cell);
        w.uint(0);
      },
      (r) => r.array(() => readMemoryStat(r)),
    );
  }

  connectListAllInterfaces(): Promise<readonly HostInterfaceRef[]> {
    return this.caller.call(
      { name: 'connectListAllInterfaces', number: 284, since: 10002, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readHostInterface(r)),
    );
  }

  interfaceGetXMLDesc(hostInterface: HostInterfaceRef): Promise<string> {
    return this.caller.call(
      { name: 'interfaceGetXMLDesc', number: 130, since: 6004, kind: 'read', object: hostInterface.name },
      (w) => {
        writeHostInterface(w, hostInterface);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  connectGetCapabilities(): Promise<string> {
    return this.caller.call(
      { name: 'connectGetCapabilities', number: 7, since: 2001, kind: 'read' },
      () => undefined,
      (r) => r.string(),
    );
  }

  connectGetCPUModelNames(arch: string): Promise<readonly string[]> {
    return this.caller.call(
      { name: 'connectGetCPUModelNames', number: 312, since: 1001003, kind: 'read' },
      (w) => {
        w.string(arch);
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => r.string()),
    );
  }

  connectGetDomainCapabilities(
    emulator: string | undefined,
    arch: string | undefined,
    machine: string | undefined,
    type: string | undefined,
  ): Promise<string> {
    return this.caller.call(
      { name: 'connectGetDomainCapabilities', number: 342, since: 1002007, kind: 'read' },
      (w) => {
        w.optional(emulator, (v) => w.string(v));
        w.optional(arch, (v) => w.string(v));
        w.optional(machine, (v) => w.string(v));
        w.optional(type, (v) => w.string(v));
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  connectDomainXMLToNative(format: string, xml: string): Promise<string> {
    return this.caller.call(
      { name: 'connectDomainXMLToNative', number: 136, since: 6004, kind: 'read' },
      (w) => {
        w.string(format);
        w.string(xml);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  connectListAllDomains(flags: Flags<typeof ListDomainsFlags> = []): Promise<readonly DomainRef[]> {
    return this.caller.call(
      { name: 'connectListAllDomains', number: 273, since: 9013, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(flagBits(ListDomainsFlags, flags, this.caller.version));
      },
      (r) => r.array(() => readDomain(r)),
    );
  }

  connectGetAllDomainStats(
    domains: readonly DomainRef[],
    stats: Flags<typeof StatsFlags> = [],
  ): Promise<readonly DomainStatsRef[]> {
    return this.caller.call(
      { name: 'connectGetAllDomainStats', number: 344, since: 1002008, kind: 'read' },
      (w) => {
        w.array(domains, (v) => writeDomain(w, v));
        w.uint(flagBits(StatsFlags, stats, this.caller.version));
        w.uint(0);
      },
      (r) => r.array(() => readDomainStats(r)),
    );
  }

  connectDomainEventCallbackRegisterAny(event: number, domain: DomainRef | undefined): Promise<number> {
    return this.caller.call(
      { name: 'connectDomainEventCallbackRegisterAny', number: 316, since: 1002002, kind: 'read' },
      (w) => {
        w.int(event);
        w.optional(domain, (v) => writeDomain(w, v));
      },
      (r) => r.int(),
    );
  }

  domainLookupByName(name: string): Promise<DomainRef> {
    return this.caller.call(
      { name: 'domainLookupByName', number: 23, since: 3, kind: 'read', object: name },
      (w) => {
        w.string(name);
      },
      (r) => readDomain(r),
    );
  }

  domainGetXMLDesc(domain: DomainRef, flags: Flags<typeof XmlFlags> = []): Promise<string> {
    return this.caller.call(
      { name: 'domainGetXMLDesc', number: 14, since: 3, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(flagBits(XmlFlags, flags, this.caller.version));
      },
      (r) => r.string(),
    );
  }

  domainGetState(domain: DomainRef): Promise<{ readonly state: number; readonly reason: number }> {
    return this.caller.call(
      { name: 'domainGetState', number: 212, since: 9002, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(0);
      },
      (r) => ({ state: r.int(), reason: r.int() }),
    );
  }

  domainIsPersistent(domain: DomainRef): Promise<boolean> {
    return this.caller.call(
      { name: 'domainIsPersistent', number: 151, since: 7003, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      (r) => r.bool(),
    );
  }

  domainGetAutostart(domain: DomainRef): Promise<boolean> {
    return this.caller.call(
      { name: 'domainGetAutostart', number: 15, since: 2001, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      (r) => r.bool(),
    );
  }

  domainDefineXML(xml: string): Promise<DomainRef> {
    return this.caller.call(
      { name: 'domainDefineXML', number: 11, since: 1001, kind: 'write' },
      (w) => {
        w.string(xml);
      },
      (r) => readDomain(r),
    );
  }

  domainUndefineFlags(domain: DomainRef, flags: Flags<typeof UndefineFlags> = []): Promise<void> {
    return this.caller.call(
      { name: 'domainUndefineFlags', number: 231, since: 9004, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(flagBits(UndefineFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainSetMetadata(
    domain: DomainRef,
    xml: string | undefined,
    prefix: string | undefined,
    uri: string | undefined,
    flags: Flags<typeof AffectFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'domainSetMetadata', number: 264, since: 9010, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(2);
        w.optional(xml, (v) => w.string(v));
        w.optional(prefix, (v) => w.string(v));
        w.optional(uri, (v) => w.string(v));
        w.uint(flagBits(AffectFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainGetMetadata(
    domain: DomainRef,
    uri: string | undefined,
    flags: Flags<typeof AffectFlags> = [],
  ): Promise<string> {
    return this.caller.call(
      { name: 'domainGetMetadata', number: 265, since: 9010, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(2);
        w.optional(uri, (v) => w.string(v));
        w.uint(flagBits(AffectFlags, flags, this.caller.version));
      },
      (r) => r.string(),
    );
  }

  domainUpdateDeviceFlags(
    domain: DomainRef,
    xml: string,
    flags: Flags<typeof AffectFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'domainUpdateDeviceFlags', number: 174, since: 8000, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.string(xml);
        w.uint(flagBits(AffectFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainSetAutostart(domain: DomainRef, autostart: boolean): Promise<void> {
    return this.caller.call(
      { name: 'domainSetAutostart', number: 29, since: 2001, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.bool(autostart);
      },
      () => undefined,
    );
  }

  domainCreateWithFlags(domain: DomainRef, flags: Flags<typeof StartFlags> = []): Promise<DomainRef> {
    return this.caller.call(
      { name: 'domainCreateWithFlags', number: 196, since: 8002, kind: 'long', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(flagBits(StartFlags, flags, this.caller.version));
      },
      (r) => readDomain(r),
    );
  }

  domainCreateXML(xml: string, flags: Flags<typeof StartFlags> = []): Promise<DomainRef> {
    return this.caller.call(
      { name: 'domainCreateXML', number: 10, since: 5000, kind: 'long' },
      (w) => {
        w.string(xml);
        w.uint(flagBits(StartFlags, flags, this.caller.version));
      },
      (r) => readDomain(r),
    );
  }

  domainDestroy(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainDestroy', number: 12, since: 3, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      () => undefined,
    );
  }

  domainDestroyFlags(domain: DomainRef, flags: Flags<typeof DestroyFlags> = []): Promise<void> {
    return this.caller.call(
      { name: 'domainDestroyFlags', number: 234, since: 9004, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(flagBits(DestroyFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainShutdown(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainShutdown', number: 33, since: 3, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      () => undefined,
    );
  }

  domainSuspend(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainSuspend', number: 34, since: 3, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      () => undefined,
    );
  }

  domainResume(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainResume', number: 28, since: 3, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      () => undefined,
    );
  }

  domainPMWakeup(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainPMWakeup', number: 267, since: 9011, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(0);
      },
      () => undefined,
    );
  }

  domainManagedSave(domain: DomainRef, flags: Flags<typeof SaveFlags> = []): Promise<void> {
    return this.caller.call(
      { name: 'domainManagedSave', number: 182, since: 8000, kind: 'long', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(flagBits(SaveFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainHasManagedSaveImage(domain: DomainRef): Promise<boolean> {
    return this.caller.call(
      { name: 'domainHasManagedSaveImage', number: 183, since: 8000, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(0);
      },
      (r) => r.bool(),
    );
  }

  domainManagedSaveRemove(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainManagedSaveRemove', number: 184, since: 8000, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(0);
      },
      () => undefined,
    );
  }

  domainManagedSaveGetXMLDesc(domain: DomainRef, flags: Flags<typeof XmlFlags> = []): Promise<string> {
    return this.caller.call(
      { name: 'domainManagedSaveGetXMLDesc', number: 388, since: 3007000, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(flagBits(XmlFlags, flags, this.caller.version));
      },
      (r) => r.string(),
    );
  }

  domainManagedSaveDefineXML(domain: DomainRef, xml: string | undefined): Promise<void> {
    return this.caller.call(
      { name: 'domainManagedSaveDefineXML', number: 389, since: 3007000, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.optional(xml, (v) => w.string(v));
        w.uint(0);
      },
      () => undefined,
    );
  }

  domainSaveFlags(
    domain: DomainRef,
    path: string,
    xml: string | undefined,
    flags: Flags<typeof SaveFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'domainSaveFlags', number: 232, since: 9004, kind: 'long', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.string(path);
        w.optional(xml, (v) => w.string(v));
        w.uint(flagBits(SaveFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainRestoreFlags(
    path: string,
    xml: string | undefined,
    flags: Flags<typeof SaveFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'domainRestoreFlags', number: 233, since: 9004, kind: 'long' },
      (w) => {
        w.string(path);
        w.optional(xml, (v) => w.string(v));
        w.uint(flagBits(SaveFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainSaveImageGetXMLDesc(path: string): Promise<string> {
    return this.caller.call(
      { name: 'domainSaveImageGetXMLDesc', number: 235, since: 9004, kind: 'read' },
      (w) => {
        w.string(path);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  domainRename(domain: DomainRef, name: string | undefined): Promise<void> {
    return this.caller.call(
      { name: 'domainRename', number: 358, since: 1002019, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.optional(name, (v) => w.string(v));
        w.uint(0);
      },
      () => undefined,
    );
  }

  domainBlockResize(
    domain: DomainRef,
    disk: string,
    size: number,
    flags: Flags<typeof BlockResizeFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'domainBlockResize', number: 251, since: 9008, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.string(disk);
        w.uhyper(size);
        w.uint(flagBits(BlockResizeFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainInterfaceAddresses(domain: DomainRef, source: number): Promise<readonly GuestInterfaceRef[]> {
    return this.caller.call(
      { name: 'domainInterfaceAddresses', number: 353, since: 1002014, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(source);
        w.uint(0);
      },
      (r) => r.array(() => readGuestInterface(r)),
    );
  }

  domainSetTime(domain: DomainRef, seconds: number, nanoseconds: number): Promise<void> {
    return this.caller.call(
      { name: 'domainSetTime', number: 338, since: 1002005, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.hyper(seconds);
        w.uint(nanoseconds);
        w.uint(0);
      },
      () => undefined,
    );
  }

  domainOpenConsole(
    domain: DomainRef,
    device: string | undefined,
    flags: Flags<typeof ConsoleFlags> = [],
  ): Promise<Stream> {
    return this.caller.stream(
      { name: 'domainOpenConsole', number: 201, since: 8006, kind: 'stream', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.optional(device, (v) => w.string(v));
        w.uint(flagBits(ConsoleFlags, flags, this.caller.version));
      },
    );
  }

  domainScreenshot(domain: DomainRef): Promise<Stream> {
    return this.caller.stream(
      { name: 'domainScreenshot', number: 211, since: 9002, kind: 'stream', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(0);
        w.uint(0);
      },
    );
  }

  domainListAllSnapshots(domain: DomainRef): Promise<readonly SnapshotRef[]> {
    return this.caller.call(
      { name: 'domainListAllSnapshots', number: 274, since: 9013, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readSnapshot(r)),
    );
  }

  domainSnapshotCreateXML(domain: DomainRef, xml: string): Promise<SnapshotRef> {
    return this.caller.call(
      { name: 'domainSnapshotCreateXML', number: 185, since: 8000, kind: 'long', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.string(xml);
        w.uint(0);
      },
      (r) => readSnapshot(r),
    );
  }

  domainSnapshotGetXMLDesc(snapshot: SnapshotRef): Promise<string> {
    return this.caller.call(
      { name: 'domainSnapshotGetXMLDesc', number: 186, since: 8000, kind: 'read', object: snapshot.name },
      (w) => {
        writeSnapshot(w, snapshot);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  domainSnapshotCurrent(domain: DomainRef): Promise<SnapshotRef> {
    return this.caller.call(
      { name: 'domainSnapshotCurrent', number: 191, since: 8000, kind: 'read', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.uint(0);
      },
      (r) => readSnapshot(r),
    );
  }

  domainRevertToSnapshot(
    snapshot: SnapshotRef,
    flags: Flags<typeof SnapshotRevertFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'domainRevertToSnapshot', number: 192, since: 8000, kind: 'long', object: snapshot.name },
      (w) => {
        writeSnapshot(w, snapshot);
        w.uint(flagBits(SnapshotRevertFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainSnapshotDelete(snapshot: SnapshotRef, flags: Flags<typeof SnapshotDeleteFlags> = []): Promise<void> {
    return this.caller.call(
      { name: 'domainSnapshotDelete', number: 193, since: 8000, kind: 'long', object: snapshot.name },
      (w) => {
        writeSnapshot(w, snapshot);
        w.uint(flagBits(SnapshotDeleteFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  domainAbortJob(domain: DomainRef): Promise<void> {
    return this.caller.call(
      { name: 'domainAbortJob', number: 164, since: 7007, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
      },
      () => undefined,
    );
  }

  domainMigrateBegin3Params(
    domain: DomainRef,
    params: TypedParams,
    flags: Flags<typeof MigrateFlags> = [],
  ): Promise<{ readonly cookie: Uint8Array; readonly xml: string }> {
    return this.caller.call(
      { name: 'domainMigrateBegin3Params', number: 302, since: 1001000, kind: 'write', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.params(params);
        w.uint(flagBits(MigrateFlags, flags, this.caller.version));
      },
      (r) => ({ cookie: r.opaque(), xml: r.string() }),
    );
  }

  domainMigratePrepare3Params(
    params: TypedParams,
    cookie: Uint8Array,
    flags: Flags<typeof MigrateFlags> = [],
  ): Promise<{ readonly cookie: Uint8Array; readonly uri: string | undefined }> {
    return this.caller.call(
      { name: 'domainMigratePrepare3Params', number: 303, since: 1001000, kind: 'long' },
      (w) => {
        w.params(params);
        w.opaque(cookie);
        w.uint(flagBits(MigrateFlags, flags, this.caller.version));
      },
      (r) => ({ cookie: r.opaque(), uri: r.optional(() => r.string()) }),
    );
  }

  domainMigratePerform3Params(
    domain: DomainRef,
    peer: string | undefined,
    params: TypedParams,
    cookie: Uint8Array,
    flags: Flags<typeof MigrateFlags> = [],
  ): Promise<Uint8Array> {
    return this.caller.call(
      { name: 'domainMigratePerform3Params', number: 305, since: 1001000, kind: 'long', object: domain.name },
      (w) => {
        writeDomain(w, domain);
        w.optional(peer, (v) => w.string(v));
        w.params(params);
        w.opaque(cookie);
        w.uint(flagBits(MigrateFlags, flags, this.caller.version));
      },
      (r) => r.opaque(),
    );
  }

  domainMigrateFinish3Params(
    params: TypedParams,
    cookie: Uint8Array,
    flags: Flags<typeof MigrateFlags>,
    cancelled: boolean,
  ): Promise<{ readonly domain: DomainRef; readonly cookie: Uint8Array }> {
    return this.caller.call(
      { name: 'domainMigrateFinish3Params', number: 306, since: 1001000, kind: 'long' },
      (w) => {
        w.params(params);
        w.opaque(cookie);
        w.uint(flagBits(MigrateFlags, flags, this.caller.version));
        w.bool(cancelled);
      },
      (r) => ({ domain: readDomain(r), cookie: r.opaque() }),
    );
  }

  domainMigrateConfirm3Params(
    domain: DomainRef,
    params: TypedParams,
    cookie: Uint8Array,
    flags: Flags<typeof MigrateFlags>,
    cancelled: boolean,
  ): Promise<void> {
    return this.caller.call(
      {
        name: 'domainMigrateConfirm3Params',
        number: 307,
        since: 1001000,
        kind: 'write',
        object: domain.name,
      },
      (w) => {
        writeDomain(w, domain);
        w.params(params);
        w.opaque(cookie);
        w.uint(flagBits(MigrateFlags, flags, this.caller.version));
        w.bool(cancelled);
      },
      () => undefined,
    );
  }

  connectListAllStoragePools(flags: Flags<typeof ListPoolsFlags> = []): Promise<readonly PoolRef[]> {
    return this.caller.call(
      { name: 'connectListAllStoragePools', number: 281, since: 10002, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(flagBits(ListPoolsFlags, flags, this.caller.version));
      },
      (r) => r.array(() => readPool(r)),
    );
  }

  storagePoolLookupByName(name: string): Promise<PoolRef> {
    return this.caller.call(
      { name: 'storagePoolLookupByName', number: 84, since: 4001, kind: 'read', object: name },
      (w) => {
        w.string(name);
      },
      (r) => readPool(r),
    );
  }

  storagePoolGetXMLDesc(pool: PoolRef): Promise<string> {
    return this.caller.call(
      { name: 'storagePoolGetXMLDesc', number: 88, since: 4001, kind: 'read', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  storagePoolDefineXML(xml: string): Promise<PoolRef> {
    return this.caller.call(
      { name: 'storagePoolDefineXML', number: 77, since: 4001, kind: 'write' },
      (w) => {
        w.string(xml);
        w.uint(0);
      },
      (r) => readPool(r),
    );
  }

  storagePoolCreateXML(xml: string): Promise<PoolRef> {
    return this.caller.call(
      { name: 'storagePoolCreateXML', number: 76, since: 4001, kind: 'write' },
      (w) => {
        w.string(xml);
        w.uint(0);
      },
      (r) => readPool(r),
    );
  }

  storagePoolBuild(pool: PoolRef): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolBuild', number: 79, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storagePoolCreate(pool: PoolRef): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolCreate', number: 78, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storagePoolSetAutostart(pool: PoolRef, autostart: boolean): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolSetAutostart', number: 90, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.bool(autostart);
      },
      () => undefined,
    );
  }

  storagePoolDestroy(pool: PoolRef): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolDestroy', number: 80, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
      },
      () => undefined,
    );
  }

  storagePoolDelete(pool: PoolRef): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolDelete', number: 81, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storagePoolUndefine(pool: PoolRef): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolUndefine', number: 82, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
      },
      () => undefined,
    );
  }

  storagePoolRefresh(pool: PoolRef): Promise<void> {
    return this.caller.call(
      { name: 'storagePoolRefresh', number: 83, since: 4001, kind: 'read', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storagePoolListAllVolumes(pool: PoolRef): Promise<readonly VolumeRef[]> {
    return this.caller.call(
      { name: 'storagePoolListAllVolumes', number: 282, since: 10002, kind: 'read', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readVolume(r)),
    );
  }

  storageVolGetXMLDesc(volume: VolumeRef): Promise<string> {
    return this.caller.call(
      { name: 'storageVolGetXMLDesc', number: 99, since: 4001, kind: 'read', object: volume.name },
      (w) => {
        writeVolume(w, volume);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  storageVolGetInfo(volume: VolumeRef): Promise<{ readonly capacity: number; readonly allocation: number }> {
    return this.caller.call(
      { name: 'storageVolGetInfo', number: 98, since: 4001, kind: 'read', object: volume.name },
      (w) => {
        writeVolume(w, volume);
      },
      (r) => {
        r.int();
        return { capacity: r.uhyper(), allocation: r.uhyper() };
      },
    );
  }

  storageVolCreateXML(pool: PoolRef, xml: string): Promise<VolumeRef> {
    return this.caller.call(
      { name: 'storageVolCreateXML', number: 93, since: 4001, kind: 'write', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.string(xml);
        w.uint(0);
      },
      (r) => readVolume(r),
    );
  }

  storageVolCreateXMLFrom(pool: PoolRef, xml: string, source: VolumeRef): Promise<VolumeRef> {
    return this.caller.call(
      { name: 'storageVolCreateXMLFrom', number: 125, since: 6004, kind: 'long', object: pool.name },
      (w) => {
        writePool(w, pool);
        w.string(xml);
        writeVolume(w, source);
        w.uint(0);
      },
      (r) => readVolume(r),
    );
  }

  storageVolDelete(volume: VolumeRef): Promise<void> {
    return this.caller.call(
      { name: 'storageVolDelete', number: 94, since: 4001, kind: 'write', object: volume.name },
      (w) => {
        writeVolume(w, volume);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storageVolWipe(volume: VolumeRef): Promise<void> {
    return this.caller.call(
      { name: 'storageVolWipe', number: 165, since: 8000, kind: 'long', object: volume.name },
      (w) => {
        writeVolume(w, volume);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storageVolResize(volume: VolumeRef, capacity: number): Promise<void> {
    return this.caller.call(
      { name: 'storageVolResize', number: 260, since: 9010, kind: 'long', object: volume.name },
      (w) => {
        writeVolume(w, volume);
        w.uhyper(capacity);
        w.uint(0);
      },
      () => undefined,
    );
  }

  storageVolUpload(
    volume: VolumeRef,
    offset: number,
    length: number,
    flags: Flags<typeof UploadFlags> = [],
  ): Promise<Stream> {
    return this.caller.stream(
      { name: 'storageVolUpload', number: 208, since: 9000, kind: 'stream', object: volume.name },
      (w) => {
        writeVolume(w, volume);
        w.uhyper(offset);
        w.uhyper(length);
        w.uint(flagBits(UploadFlags, flags, this.caller.version));
      },
    );
  }

  storageVolDownload(
    volume: VolumeRef,
    offset: number,
    length: number,
    flags: Flags<typeof DownloadFlags> = [],
  ): Promise<Stream> {
    return this.caller.stream(
      { name: 'storageVolDownload', number: 209, since: 9000, kind: 'stream', object: volume.name },
      (w) => {
        writeVolume(w, volume);
        w.uhyper(offset);
        w.uhyper(length);
        w.uint(flagBits(DownloadFlags, flags, this.caller.version));
      },
    );
  }

  connectListAllNetworks(flags: Flags<typeof ListNetworksFlags> = []): Promise<readonly NetworkRef[]> {
    return this.caller.call(
      { name: 'connectListAllNetworks', number: 283, since: 10002, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(flagBits(ListNetworksFlags, flags, this.caller.version));
      },
      (r) => r.array(() => readNetwork(r)),
    );
  }

  networkLookupByName(name: string): Promise<NetworkRef> {
    return this.caller.call(
      { name: 'networkLookupByName', number: 46, since: 2000, kind: 'read', object: name },
      (w) => {
        w.string(name);
      },
      (r) => readNetwork(r),
    );
  }

  networkGetXMLDesc(network: NetworkRef, flags: Flags<typeof NetworkXmlFlags> = []): Promise<string> {
    return this.caller.call(
      { name: 'networkGetXMLDesc', number: 43, since: 2000, kind: 'read', object: network.name },
      (w) => {
        writeNetwork(w, network);
        w.uint(flagBits(NetworkXmlFlags, flags, this.caller.version));
      },
      (r) => r.string(),
    );
  }

  networkIsActive(network: NetworkRef): Promise<boolean> {
    return this.caller.call(
      { name: 'networkIsActive', number: 152, since: 7003, kind: 'read', object: network.name },
      (w) => {
        writeNetwork(w, network);
      },
      (r) => r.bool(),
    );
  }

  networkGetDHCPLeases(network: NetworkRef, mac: string | undefined): Promise<readonly LeaseRef[]> {
    return this.caller.call(
      { name: 'networkGetDHCPLeases', number: 341, since: 1002006, kind: 'read', object: network.name },
      (w) => {
        writeNetwork(w, network);
        w.optional(mac, (v) => w.string(v));
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readLease(r)),
    );
  }

  networkDefineXML(xml: string): Promise<NetworkRef> {
    return this.caller.call(
      { name: 'networkDefineXML', number: 41, since: 2000, kind: 'write' },
      (w) => {
        w.string(xml);
      },
      (r) => readNetwork(r),
    );
  }

  networkCreate(network: NetworkRef): Promise<void> {
    return this.caller.call(
      { name: 'networkCreate', number: 39, since: 2000, kind: 'write', object: network.name },
      (w) => {
        writeNetwork(w, network);
      },
      () => undefined,
    );
  }

  networkSetAutostart(network: NetworkRef, autostart: boolean): Promise<void> {
    return this.caller.call(
      { name: 'networkSetAutostart', number: 48, since: 2001, kind: 'write', object: network.name },
      (w) => {
        writeNetwork(w, network);
        w.bool(autostart);
      },
      () => undefined,
    );
  }

  networkUpdate(
    network: NetworkRef,
    command: number,
    section: number,
    parent: number,
    xml: string,
    flags: Flags<typeof NetworkUpdateFlags> = [],
  ): Promise<void> {
    return this.caller.call(
      { name: 'networkUpdate', number: 291, since: 10002, kind: 'write', object: network.name },
      (w) => {
        writeNetwork(w, network);
        w.uint(command);
        w.uint(section);
        w.int(parent);
        w.string(xml);
        w.uint(flagBits(NetworkUpdateFlags, flags, this.caller.version));
      },
      () => undefined,
    );
  }

  networkDestroy(network: NetworkRef): Promise<void> {
    return this.caller.call(
      { name: 'networkDestroy', number: 42, since: 2000, kind: 'write', object: network.name },
      (w) => {
        writeNetwork(w, network);
      },
      () => undefined,
    );
  }

  networkUndefine(network: NetworkRef): Promise<void> {
    return this.caller.call(
      { name: 'networkUndefine', number: 49, since: 2000, kind: 'write', object: network.name },
      (w) => {
        writeNetwork(w, network);
      },
      () => undefined,
    );
  }

  connectListAllNWFilters(): Promise<readonly FilterRef[]> {
    return this.caller.call(
      { name: 'connectListAllNWFilters', number: 286, since: 10002, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readFilter(r)),
    );
  }

  nWFilterGetXMLDesc(filter: FilterRef): Promise<string> {
    return this.caller.call(
      { name: 'nWFilterGetXMLDesc', number: 177, since: 8000, kind: 'read', object: filter.name },
      (w) => {
        writeFilter(w, filter);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  nWFilterDefineXML(xml: string): Promise<FilterRef> {
    return this.caller.call(
      { name: 'nWFilterDefineXML', number: 180, since: 8000, kind: 'write' },
      (w) => {
        w.string(xml);
      },
      (r) => readFilter(r),
    );
  }

  nWFilterUndefine(filter: FilterRef): Promise<void> {
    return this.caller.call(
      { name: 'nWFilterUndefine', number: 181, since: 8000, kind: 'write', object: filter.name },
      (w) => {
        writeFilter(w, filter);
      },
      () => undefined,
    );
  }

  secretDefineXML(xml: string): Promise<SecretRef> {
    return this.caller.call(
      { name: 'secretDefineXML', number: 142, since: 7001, kind: 'write' },
      (w) => {
        w.string(xml);
        w.uint(0);
      },
      (r) => readSecret(r),
    );
  }

  secretLookupByUsage(usageType: number, usageId: string): Promise<SecretRef> {
    return this.caller.call(
      { name: 'secretLookupByUsage', number: 147, since: 7001, kind: 'read' },
      (w) => {
        w.int(usageType);
        w.string(usageId);
      },
      (r) => readSecret(r),
    );
  }

  secretGetXMLDesc(secret: SecretRef): Promise<string> {
    return this.caller.call(
      { name: 'secretGetXMLDesc', number: 143, since: 7001, kind: 'read' },
      (w) => {
        writeSecret(w, secret);
        w.uint(0);
      },
      (r) => r.string(),
    );
  }

  connectListAllSecrets(): Promise<readonly SecretRef[]> {
    return this.caller.call(
      { name: 'connectListAllSecrets', number: 287, since: 10002, kind: 'read' },
      (w) => {
        w.uint(1);
        w.uint(0);
      },
      (r) => r.array(() => readSecret(r)),
    );
  }

  secretSetValue(secret: SecretRef, value: Uint8Array): Promise<void> {
    return this.caller.call(
      { name: 'secretSetValue', number: 144, since: 7001, kind: 'write' },
      (w) => {
        writeSecret(w, secret);
        w.opaque(value);
        w.uint(0);
      },
      () => undefined,
    );
  }

  secretGetValue(secret: SecretRef): Promise<Uint8Array> {
    return this.caller.call(
      { name: 'secretGetValue', number: 145, since: 7001, kind: 'read' },
      (w) => {
        writeSecret(w, secret);
        w.uint(0);
      },
      (r) => r.opaque(),
    );
  }

  secretUndefine(secret: SecretRef): Promise<void> {
    return this.caller.call(
      { name: 'secretUndefine', number: 146, since: 7001, kind: 'write' },
      (w) => {
        writeSecret(w, secret);
      },
      () => undefined,
    );
  }

  domainQemuMonitorCommand(
    domain: DomainRef,
    command: string,
    flags: Flags<typeof MonitorFlags> = [],
  ): Promise<string> {
    return this.caller.call(
      {
        name: 'domainQemuMonitorCommand',
        number: 1,
        since: 8003,
        kind: 'write',
        program: 'qemu',
        object: domain.name,
      },
      (w) => {
        writeDomain(w, domain);
        w.string(command);
        w.uint(flagBits(MonitorFlags, flags, this.caller.version));
      },
      (r) => r.string(),
    );
  }

  domainQemuAgentCommand(
    domain: DomainRef,
    command: string,
    timeoutSeconds: number,
  ): Promise<string | undefined> {
    return this.caller.call(
      {
        name: 'domainQemuAgentCommand',
        number: 3,
        since: 10000,
        kind: 'write',
        program: 'qemu',
        object: domain.name,
      },
      (w) => {
        writeDomain(w, domain);
        w.string(command);
        w.int(timeoutSeconds);
        w.uint(0);
      },
      (r) => r.optional(() => r.string()),
    );
  }
}

function readMemoryStat(r: XdrReader): MemoryStatRef {
  return { field: r.string(), value: r.uhyper() };
}

function readLease(r: XdrReader): LeaseRef {
  return {
    bridge: r.string(),
    expires: r.hyper(),
    type: r.int(),
    mac: r.optional(() => r.string()),
    iaid: r.optional(() => r.string()),
    address: r.string(),
    prefix: r.uint(),
    host: r.optional(() => r.string()),
    clientId: r.optional(() => r.string()),
  };
}

function readGuestInterface(r: XdrReader): GuestInterfaceRef {
  return { name: r.string(), mac: r.optional(() => r.string()), addresses: r.array(() => readAddress(r)) };
}

function readAddress(r: XdrReader): AddressRef {
  return { type: r.int(), address: r.string(), prefix: r.uint() };
}

function readDomainStats(r: XdrReader): DomainStatsRef {
  return { domain: readDomain(r), params: r.params() };
}

function readHostInterface(r: XdrReader): HostInterfaceRef {
  return { name: r.string(), mac: r.string() };
}

function writeHostInterface(w: XdrWriter, value: HostInterfaceRef): void {
  w.string(value.name);
  w.string(value.mac);
}

function readSnapshot(r: XdrReader): SnapshotRef {
  return { name: r.string(), domain: readDomain(r) };
}

function writeSnapshot(w: XdrWriter, value: SnapshotRef): void {
  w.string(value.name);
  writeDomain(w, value.domain);
}

function readSecret(r: XdrReader): SecretRef {
  return { uuid: r.uuid(), usageType: r.int(), usageId: r.string() };
}

function writeSecret(w: XdrWriter, value: SecretRef): void {
  w.uuid(value.uuid);
  w.int(value.usageType);
  w.string(value.usageId);
}

function readVolume(r: XdrReader): VolumeRef {
  return { pool: r.string(), name: r.string(), key: r.string() };
}

function writeVolume(w: XdrWriter, value: VolumeRef): void {
  w.string(value.pool);
  w.string(value.name);
  w.string(value.key);
}

function readPool(r: XdrReader): PoolRef {
  return { name: r.string(), uuid: r.uuid() };
}

function writePool(w: XdrWriter, value: PoolRef): void {
  w.string(value.name);
  w.uuid(value.uuid);
}

function readFilter(r: XdrReader): FilterRef {
  return { name: r.string(), uuid: r.uuid() };
}

function writeFilter(w: XdrWriter, value: FilterRef): void {
  w.string(value.name);
  w.uuid(value.uuid);
}

function readNetwork(r: XdrReader): NetworkRef {
  return { name: r.string(), uuid: r.uuid() };
}

function writeNetwork(w: XdrWriter, value: NetworkRef): void {
  w.string(value.name);
  w.uuid(value.uuid);
}

function readDomain(r: XdrReader): DomainRef {
  return { name: r.string(), uuid: r.uuid(), id: r.int() };
}

function writeDomain(w: XdrWriter, value: DomainRef): void {
  w.string(value.name);
  w.uuid(value.uuid);
  w.int(value.id);
}
