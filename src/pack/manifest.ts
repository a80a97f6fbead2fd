/** The package.json of a pack. */

type Dependencies = Readonly<Record<string, string>>;

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly license?: string;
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
  };
}

export interface ManifestOptions {
  readonly name: string;
  readonly version?: string;
  readonly license?: string;
  /** From the last time. What its author has added is kept. */
  readonly previous?: Manifest;
}

export interface Contents {
  readonly standalone: boolean;
  readonly peers: Dependencies;
  readonly sources: readonly string[];
  readonly generated: readonly string[];
}

function entry(path: string): object {
  return { types: `./${path}.d.ts`, default: `./${path}.js` };
}

function topLevel(paths: readonly string[] = []): string[] {
  return paths.map((path) => path.split("/")[0]);
}

export function printManifest(options: ManifestOptions, contents: Contents): string {
  const { name, previous } = options;
  const { standalone, peers, sources, generated } = contents;
  const formerlyGenerated = topLevel(previous?.adlc?.generated);
  const added = (previous?.files ?? []).filter((path) => !formerlyGenerated.includes(path));
  const defaults = {
    name,
    version: "0.1.0",
    description: "Global constraints, compiled from ADL by adlc.",
    keywords: ["adlc-pack", "constraint-programming"],
    engines: { node: ">=20" },
  };
  const manifest = {
    ...defaults,
    ...previous,
    name,
    version: options.version ?? previous?.version ?? defaults.version,
    license: options.license ?? previous?.license,
    type: "module",
    sideEffects: false,
    main: "./index.js",
    types: "./index.d.ts",
    exports: {
      ".": entry("index"),
      ...(standalone && { "./runtime": entry("runtime/index") }),
      "./package.json": "./package.json",
    },
    files: [...new Set([...topLevel(generated), ...added])],
    peerDependencies: standalone ? undefined : peers,
    adlc: { sources, generated },
  };
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}
