/** `adlc lsp`: the answers of src/editor, over the Language Server Protocol. */
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import * as editor from "../../editor/index.js";
import { version } from "../installation.js";
import { describeFailure } from "../terminal.js";
import * as protocol from "./protocol.js";
import { nameOf, Workspace } from "./workspace.js";

/** An edit may break or mend the other open documents. They wait for a pause in the typing. */
const PAUSE_MS = 300;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [".", "/"] },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  hoverProvider: true,
  definitionProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

class Server {
  private readonly documents = new lsp.TextDocuments(TextDocument);
  private readonly workspace = new Workspace(() => this.documents.all());
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private client: lsp.ClientCapabilities = {};

  constructor(private readonly connection: lsp.Connection) {
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
      this.client = capabilities;
      const roots = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      this.workspace.roots = roots.map(nameOf);
      return { capabilities: CAPABILITIES, serverInfo: { name: "adlc", version } };
    });
    connection.onInitialized(() => this.askToWatchFiles());
    this.followChanges();
    this.answerRequests();
    this.documents.listen(connection);
  }

  private askToWatchFiles(): void {
    if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = ["**/*.adl", "**/*.pl", "**/package.json"].map((globPattern) => ({
      globPattern,
    }));
    this.connection.client
      .register(lsp.DidChangeWatchedFilesNotification.type, { watchers })
      .catch((thrown) => this.connection.console.warn(describeFailure(thrown)));
  }

  private followChanges(): void {
    const { connection, documents, workspace } = this;
    const checkAll = (edited?: string): void => {
      for (const uri of documents.keys()) {
        clearTimeout(this.timers.get(uri));
        const delay = uri === edited ? 0 : PAUSE_MS;
        this.timers.set(
          uri,
          setTimeout(() => this.publishDiagnostics(uri), delay),
        );
      }
    };
    const diskChanged = (): void => {
      workspace.noteDiskChange();
      checkAll();
    };
    documents.onDidChangeContent(({ document }) => {
      workspace.noteEdit();
      checkAll(document.uri);
    });
    documents.onDidOpen(diskChanged);
    documents.onDidSave(diskChanged);
    documents.onDidClose(({ document: { uri } }) => {
      diskChanged();
      this.publishDiagnostics(uri);
    });
    connection.onDidChangeWatchedFiles(diskChanged);
  }

  /** A document that is closed has none. */
  private publishDiagnostics(uri: string): void {
    const document = this.documents.get(uri);
    try {
      const diagnostics = document
        ? editor
            .diagnose(this.workspace.fileOf(document))
            .map((problem) => protocol.toDiagnostic(document, problem))
        : [];
      void this.connection.sendDiagnostics({ uri, version: document?.version, diagnostics });
    } catch (thrown) {
      this.connection.console.error(`${uri} could not be checked: ${describeFailure(thrown)}`);
    }
  }

  /** A handler of requests about a document, whose answer is null if that is not open. */
  private about<P extends { textDocument: lsp.TextDocumentIdentifier }, R>(
    answer: (file: editor.OpenFile, document: TextDocument, params: P) => R | undefined,
  ): (params: P) => R | null {
    return (params) => {
      const document = this.documents.get(params.textDocument.uri);
      return (document && answer(this.workspace.fileOf(document), document, params)) ?? null;
    };
  }

  private answerRequests(): void {
    const { connection } = this;
    connection.onCompletion(
      this.about((file, document, { position, context }) => {
        const completions = editor.complete(file, document.offsetAt(position));
        // `.` and `/` also start operators, where nobody asked for a menu.
        const unasked = context?.triggerKind === lsp.CompletionTriggerKind.TriggerCharacter;
        if (unasked && completions.items[0]?.kind !== "attribute") return [];
        return protocol.toCompletionItems(document, completions);
      }),
    );
    connection.onHover(
      this.about((file, document, { position }) => {
        const hover = editor.hover(file, document.offsetAt(position));
        const formats = this.client.textDocument?.hover?.contentFormat ?? [];
        return hover && protocol.toHover(document, hover, formats.includes("markdown"));
      }),
    );
    connection.onDefinition(
      this.about((file, document, { position }) => {
        const span = editor.definitionAt(file, document.offsetAt(position));
        if (!span) return undefined;
        const uri = this.workspace.uriOf(span.source.name);
        const home = TextDocument.create(uri, "adl", 0, span.source.text);
        return { uri, range: protocol.toRange(home, span) };
      }),
    );
    connection.onCodeAction(
      this.about((file, document, { range, context: { only } }) => {
        if (only && !only.includes(lsp.CodeActionKind.QuickFix)) return [];
        const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
        return editor
          .diagnose(file)
          .filter(({ span }) => span.start <= to && from <= span.end)
          .flatMap((problem) => protocol.toCodeActions(document, problem));
      }),
    );
    connection.onDocumentSymbol(
      this.about((file, document) => {
        const { uri } = document;
        const symbols = editor.symbolsOf(file).map((it) => protocol.toSymbol(document, it));
        if (this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport)
          return symbols;
        return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
      }),
    );
    connection.onDocumentFormatting(
      this.about(({ source }, document) => {
        const { text } = editor.formatSource(source);
        const whole = protocol.toRange(document, { start: 0, end: source.text.length });
        return text === source.text ? [] : [lsp.TextEdit.replace(whole, text)];
      }),
    );
  }
}

/** The library ends the process when the editor says so, or goes away. */
export function serve(): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  new Server(connection);
  connection.listen();
}
