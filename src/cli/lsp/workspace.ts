/** What each open document may call, from the editor's buffers and from the disk. */
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { LibrarySource } from "../../check/index.js";
import { OpenFile } from "../../editor/index.js";
import { listFolder, readFile } from "../files.js";
import { readLibrary } from "../library.js";

/** An editor may be opened on a home folder. The nearest folders are searched first. */
const MAX_FOLDERS = 1000;

/** A path, or the address itself if it is not that of a file on this machine. */
export function nameOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** What cannot be read just now is no reason to stop answering. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** Each file is a package of its own, so that two with one definition do not clash. */
function readApart(paths: readonly string[]): LibrarySource[] {
  return paths.flatMap((path) => orNone(() => [{ ...readFile(path), importFrom: path }]));
}

function filesIn(folder: string): string[] {
  return orNone(() => listFolder(folder)).flatMap(({ path, isFolder }) => (isFolder ? [] : path));
}

function adlFilesUnder(roots: readonly string[]): string[] {
  const [folders, files] = [[...roots], [] as string[]];
  for (const folder of folders) {
    for (const { path, isFolder } of orNone(() => listFolder(folder))) {
      if (isFolder && folders.length < MAX_FOLDERS) folders.push(path);
      else if (!isFolder && /\.adl$/i.test(path)) files.push(path);
    }
  }
  return files;
}

export class Workspace {
  roots: readonly string[] = [];
  /** The library of each folder, as the disk has it. */
  private readonly libraries = new Map<string, LibrarySource[]>();
  private underRoots?: LibrarySource[];
  private readonly files = new Map<string, OpenFile>();
  /** A source is parsed again only if it is another object, so each keeps its own while it can. */
  private readonly known = new Map<string, LibrarySource>();

  constructor(private readonly openDocuments: () => readonly TextDocument[]) {}

  noteEdit(): void {
    this.files.clear();
  }

  noteDiskChange(): void {
    this.libraries.clear();
    this.underRoots = undefined;
    this.noteEdit();
  }

  fileOf(document: TextDocument): OpenFile {
    const name = nameOf(document.uri);
    const file =
      this.files.get(name) ??
      new OpenFile({ name, text: document.getText() }, this.libraryOf(name, name !== document.uri));
    this.files.set(name, file);
    return file;
  }

  uriOf(name: string): string {
    const open = this.openDocuments().find(({ uri }) => nameOf(uri) === name);
    return open?.uri ?? pathToFileURL(name).href;
  }

  /** The file's own folder, then packs and the catalog, and then the rest of the workspace. */
  private libraryOf(own: string, isFile: boolean): LibrarySource[] {
    const folder = isFile ? dirname(own) : (this.roots[0] ?? process.cwd());
    const near = this.libraries.get(folder) ?? [
      ...readApart(filesIn(folder)),
      ...readLibrary(folder),
    ];
    this.libraries.set(folder, near);
    this.underRoots ??= readApart(adlFilesUnder(this.roots));

    const buffers = new Map(this.openDocuments().map((it) => [nameOf(it.uri), it.getText()]));
    const unsaved = [...buffers]
      .filter(([name]) => dirname(name) === folder)
      .map(([name, text]) => ({ name, text, importFrom: name }));
    const seen = new Set([own]);
    return [...unsaved, ...near, ...this.underRoots]
      .filter(({ name }) => !seen.has(name) && seen.add(name))
      .map((source) => this.settled({ ...source, text: buffers.get(source.name) ?? source.text }));
  }

  private settled(source: LibrarySource): LibrarySource {
    const key = `${source.importFrom} ${source.name}`;
    const known = this.known.get(key);
    if (known?.text === source.text) return known;
    this.known.set(key, source);
    return source;
  }
}
