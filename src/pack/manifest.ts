/** The package.json of a pack. Packing again changes only what adlc itself wrote there. */

type Dependencies = Readonly<Record<string, string>>;
type Exports = Readonly<Record<string, unknown>>;

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly license?: string;
  readonly engines?: Dependencies;
  readonly exports?: Exports | string;
  readonly files?: readonly string[];
  readonly dependencies?: Dependencies;
  readonly peerDependencies?: Dependencies;
  readonly devDependencies?: Dependencies;
  /** What makes a package a pack. */
  readonly adlc?: {
    /** Its definitions, for other definitions to call. */
    readonly sources: readonly string[];
    /** What packing again may replace or remove. */
    readonly generated: readonly string[];
    /** The peer dependencies as adlc wrote them. Packs of the first release have no such record. */
    readonly peers?: Dependencies;
  };
}

export interface ManifestOptions {
  readonly name: string;
  readonly version?: string;
  readonly license?: string;
  /** From the last time. What its author has added or changed is kept. */
  readonly previous?: Manifest;
}

export interface Contents {
  readonly standalone: boolean;
  readonly peers: Dependencies;
  readonly sources: readonly string[];
  readonly generated: readonly string[];
}

export const COMPILER = "adl-compiler";
/** The releases of Node in which `require()` loads an ES module. */
const NODE = "^20.19.0 || >=22.12.0";
const FORMER_NODE = ">=20";

export function isPack(
  manifest?: Manifest,
): manifest is Manifest & Required<Pick<Manifest, "adlc">> {
  return Array.isArray(manifest?.adlc?.sources);
}

/** The entries of `wanted`, and over them those of `found` that differ from what adlc `wrote`. */
function merge(wanted: Exports, found: Exports = {}, wrote: Exports = {}): Exports {
  const authors = Object.entries(found).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(wrote[key]),
  );
  return { ...wanted, ...Object.fromEntries(authors) };
}

function ownExports(standalone: boolean): Exports {
  const entry = (path: string): object => ({ types: `./${path}.d.ts`, default: `./${path}.js` });
  return {
    ".": entry("index"),
    ...(standalone && { "./runtime": entry("runtime/index") }),
    "./package.json": "./package.json",
  };
}

/** A path, a list of them or a map of conditions is short for the entry `.`. */
function bySubpath(exports: Manifest["exports"]): Exports {
  if (!exports) return {};
  const isMap = typeof exports === "object" && Object.keys(exports).every((key) => key[0] === ".");
  return isMap ? exports : { ".": exports };
}

/** Without a record, they are the caret ranges of the packages that adlc asks for. */
function formerPeers({ adlc, peerDependencies }: Manifest, peers: Dependencies): Dependencies {
  const asked = Object.entries(peerDependencies ?? {}).filter(
    ([name, range]) => Object.hasOwn(peers, name) && /^(\^\S+|\*)$/.test(range),
  );
  return adlc?.peers ?? Object.fromEntries(asked);
}

function filesOf({ adlc, files }: Manifest, generated: readonly string[]): string[] {
  const topLevel = (paths: readonly string[]): string[] => paths.map((it) => it.split("/")[0]);
  const former = topLevel(adlc?.generated ?? []);
  const added = [files ?? []].flat().filter((path) => !former.includes(path));
  return [...new Set([...topLevel(generated), ...added])];
}

export function printManifest(options: ManifestOptions, contents: Contents): string {
  const { name, previous = {} } = options;
  const { standalone, sources, generated } = contents;
  const peers = standalone ? {} : contents.peers;
  const peerDependencies = merge(
    peers,
    previous.peerDependencies ?? {},
    formerPeers(previous, contents.peers),
  );
  const defaults = {
    name,
    version: "0.1.0",
    description: "Global constraints, compiled from ADL by adlc.",
    keywords: ["adlc-pack", "constraint-programming"],
    sideEffects: false,
    main: "./index.js",
    types: "./index.d.ts",
  };
  const manifest = {
    ...defaults,
    ...previous,
    name,
    version: options.version ?? previous.version ?? defaults.version,
    license: options.license ?? previous.license,
    type: "module",
    engines: merge({ node: NODE }, previous.engines ?? {}, { node: FORMER_NODE }),
    exports: merge(ownExports(standalone), bySubpath(previous.exports), ownExports(true)),
    files: filesOf(previous, generated),
    peerDependencies: Object.keys(peerDependencies).length > 0 ? peerDependencies : undefined,
    adlc: { sources, generated, peers },
  };
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}
