// Generated from schemas/fleet.schema.json by `npm run generate`. Do not edit.
/**
 * The power state to keep clones in. `any` leaves power alone.
 */
export type State = 'running' | 'off' | 'paused' | 'saved' | 'any';
/**
 * Memory, with a unit as libvirt reads it: G and GiB are powers of 1024, GB of 1000.
 */
export type Memory = string;
/**
 * Virtual CPUs.
 */
export type Vcpus = number;
/**
 * Grows the first disk to this size. It never shrinks.
 */
export type DiskSize = string;
/**
 * One interface for each entry: a network's name, `user`, or a mapping.
 *
 * @maxItems 16
 */
export type Nics = (string | NicEntry)[];
/**
 * `uefi` gives each clone its own NVRAM.
 */
export type Firmware = 'bios' | 'uefi';
/**
 * An emulated TPM 2.0. The host needs swtpm.
 */
export type Tpm = boolean;
/**
 * A display that listens on loopback, with a password that only libvirt tells.
 */
export type Graphics = 'none' | 'spice' | 'vnc';
/**
 * Start clones when the host starts.
 */
export type Autostart = boolean;
/**
 * Refuse to remove or replace clones. It is kept on the clone, so deleting the template does not lift it.
 */
export type Protect = boolean;
/**
 * The account that `qq2 ssh` and the inventories log in to.
 */
export type SshUser = string;
/**
 * The secret whose value is the passphrase of each clone's LUKS overlays and disks.
 */
export type Encrypt = string;
/**
 * `host-passthrough`, `host-model`, `maximum`, or the name of a CPU model.
 */
export type Cpu = string;

/**
 * A qq2 fleet file, format version 1.
 */
export interface FleetFile {
  /**
   * The format's version.
   */
  version: 1;
  /**
   * What this file owns on a host. Clones are named NAME-TEMPLATE-NUMBER.
   */
  name: string;
  /**
   * Tells this fleet from another of the same name. `qq2 init` and `qq2 import` write one.
   */
  id?: string;
  /**
   * How the memory and disks of a running guest travel when its host is drained.
   */
  migration?: 'tls' | 'unencrypted';
  /**
   * A libvirt URI. The first of -c, this, LIBVIRT_DEFAULT_URI and libvirt.conf counts.
   */
  connection?: string;
  /**
   * A directory pool's name, or an absolute directory on the host.
   */
  storage?: string;
  /**
   * Templates by name.
   */
  templates: {
    [k: string]: TemplateEntry;
  };
  /**
   * Networks by name.
   */
  networks?: {
    [k: string]: NetworkEntry;
  };
  /**
   * Directory pools by name.
   */
  pools?: {
    [k: string]: PoolEntry;
  };
  /**
   * Secrets by name. A value never stands in this file.
   */
  secrets?: {
    [k: string]: SecretEntry;
  };
  /**
   * Network filters by name.
   */
  filters?: {
    [k: string]: FilterEntry;
  };
  /**
   * Hosts by name, in the place of `connection`.
   */
  hosts?: {
    [k: string]: string | HostEntry;
  };
  /**
   * Ignored: a place for YAML anchors.
   *
   * This interface was referenced by `FleetFile`'s JSON-Schema definition
   * via the `patternProperty` "^x-".
   */
  [k: string]:
    | {
        [k: string]: unknown;
      }
    | 1
    | string
    | 'tls'
    | 'unencrypted'
    | {
        [k: string]: TemplateEntry;
      }
    | {
        [k: string]: NetworkEntry;
      }
    | {
        [k: string]: PoolEntry;
      }
    | {
        [k: string]: SecretEntry;
      }
    | {
        [k: string]: FilterEntry;
      }
    | {
        [k: string]: string | HostEntry;
      }
    | undefined;
}
export interface TemplateEntry {
  /**
   * A qcow2 or raw file relative to the fleet file, which may be packed; or a built-in image, a download, an image in a registry, or a volume on the host.
   */
  image?: string | ImageEntry;
  /**
   * A libvirt domain: its hardware and all of its writable disks.
   */
  domain?: string;
  /**
   * A domain XML file, relative to the fleet file. Its disk paths are the host's. Beside `image`, its first disk is the image.
   */
  xml?: string;
  /**
   * With `domain` or `xml`: qcow2 files on the host that take the place of its disks, by target device. `qq2 image commit` writes this.
   */
  base?: {
    [k: string]: string;
  };
  /**
   * false backs clones by the host's disk itself, guarded by its fingerprint.
   */
  copy?: boolean;
  /**
   * Clones are numbered from 1 to this.
   */
  count?: number;
  /**
   * Settings for some clones, by number set, such as 8-10 or 1-5,^3. A later entry wins.
   */
  overrides?: {
    [k: string]: SettingsEntry;
  };
  state?: State;
  memory?: Memory;
  vcpus?: Vcpus;
  diskSize?: DiskSize;
  disks?: Disks;
  networks?: Nics;
  firmware?: Firmware;
  tpm?: Tpm;
  graphics?: Graphics;
  autostart?: Autostart;
  protect?: Protect;
  shutdown?: Shutdown;
  cloudInit?: CloudInit;
  ready?: Ready;
  sshUser?: SshUser;
  rollout?: RolloutEntry;
  /**
   * `fork` starts each new clone from the saved memory of one guest that has booted. It needs the guest agent.
   */
  boot?: 'cold' | 'fork';
  claims?: ClaimsEntry;
  encrypt?: Encrypt;
  /**
   * The hosts that new clones may be placed on. The default is all.
   *
   * @minItems 1
   */
  hosts?: string[];
  cpu?: Cpu;
  ports?: Ports;
}
export interface ImageEntry {
  /**
   * A name from `qq2 image catalog`. It also gives sshUser and firmware, and turns on cloudInit.
   */
  os?: string;
  /**
   * With `os`: a server that has a copy of the distribution's folder.
   */
  mirror?: string;
  /**
   * The volume's name, or the absolute path of a disk on the host.
   */
  volume?: string;
  /**
   * Its pool. The default is the fleet's storage.
   */
  pool?: string;
  /**
   * A KubeVirt containerDisk in an OCI registry, by tag or by digest.
   */
  oci?: string;
  /**
   * Where to download the image from. It may be packed with gzip, xz, zstd or bzip2.
   */
  url?: string;
  /**
   * Of the download: sha256:HEX, sha512:HEX, or the URL of a SUMS file that lists it.
   */
  checksum?: string;
}
export interface SettingsEntry {
  state?: State;
  memory?: Memory;
  vcpus?: Vcpus;
  diskSize?: DiskSize;
  disks?: Disks;
  networks?: Nics;
  firmware?: Firmware;
  tpm?: Tpm;
  graphics?: Graphics;
  autostart?: Autostart;
  protect?: Protect;
  shutdown?: Shutdown;
  cloudInit?: CloudInit;
  ready?: Ready;
  sshUser?: SshUser;
  encrypt?: Encrypt;
  cpu?: Cpu;
  ports?: Ports;
}
/**
 * Blank disks by name, one of each per clone. The guest sees the name as the disk's serial number.
 */
export interface Disks {
  /**
   * The disk's size.
   */
  [k: string]: string;
}
export interface NicEntry {
  /**
   * A libvirt network's name.
   */
  network?: string;
  /**
   * A bridge on the host.
   */
  bridge?: string;
  /**
   * Clone 1's IPv4 address: on a network that this file declares, or with its prefix on a bridge. Clone n gets this plus n − 1.
   */
  address?: string;
  /**
   * A filter of this file, or one that the host has.
   */
  filter?: string;
  /**
   * With an address on a bridge: the default route.
   */
  gateway?: string;
  /**
   * With an address on a bridge: the name servers.
   */
  dns?: string | string[];
  /**
   * Clone 1's MAC address. Clone n gets this plus n − 1.
   */
  mac?: string;
}
/**
 * How guests are shut down.
 */
export interface Shutdown {
  /**
   * How long a guest has to shut down.
   */
  timeout?: string;
  /**
   * Power off a guest that has not shut down by then, instead of failing.
   */
  force?: boolean;
}
/**
 * Gives each clone a NoCloud seed.
 */
export interface CloudInit {
  /**
   * A file of user data for cloud-init.
   */
  userData?: string;
  /**
   * A network-config file. The default is DHCP on every interface.
   */
  networkConfig?: string;
  /**
   * Public keys for the image's default user: files, or the keys themselves.
   *
   * @maxItems 100
   */
  sshKeys?: string[];
}
/**
 * What apply waits for after it starts a guest, and before it saves or pauses one.
 */
export interface Ready {
  /**
   * The guest has an address, or its agent has connected.
   */
  on?: 'address' | 'agent';
  /**
   * It also accepts connections on this TCP port.
   */
  port?: number;
  /**
   * How long to wait.
   */
  timeout?: string;
}
/**
 * By TCP port of the guest: clone 1's port on the host's loopback. Clone n gets that plus n − 1.
 */
export interface Ports {
  /**
   * The host's port.
   */
  [k: string]: number;
}
/**
 * How a change reaches clones that exist.
 */
export interface RolloutEntry {
  /**
   * `manual` lists outdated clones and pending restarts. `rolling` replaces or restarts them.
   */
  strategy?: 'manual' | 'rolling';
  /**
   * How many clones a rollout takes down at a time.
   */
  maxUnavailable?: number;
}
/**
 * Its clones may be claimed with `qq2 claim`, and are wiped when a claim ends.
 */
export interface ClaimsEntry {
  /**
   * How long a claim lasts, unless it is given another time or is renewed.
   */
  ttl?: string;
}
export interface NetworkEntry {
  /**
   * How it reaches the outside.
   */
  mode?: 'nat' | 'isolated' | 'route';
  /**
   * Its IPv4 range. The host takes the first address.
   */
  cidr?: string;
  /**
   * The DNS domain of its guests.
   */
  domain?: string;
  /**
   * A network XML file, in the place of the other keys.
   */
  xml?: string;
}
export interface PoolEntry {
  /**
   * An absolute directory on the host.
   */
  path: string;
}
export interface SecretEntry {
  /**
   * The environment variable that holds the value.
   */
  env?: string;
  /**
   * The file that holds the value.
   */
  file?: string;
}
export interface FilterEntry {
  /**
   * An nwfilter XML file.
   */
  xml: string;
}
export interface HostEntry {
  /**
   * A libvirt URI.
   */
  connection: string;
  /**
   * In the place of the fleet's, on this host.
   */
  storage?: string;
  /**
   * Move its clones to the other hosts, and place none on it.
   */
  drain?: boolean;
}
