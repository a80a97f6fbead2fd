/** The editor's answers in the protocol's terms. A `TextDocument` counts columns as it does. */
import * as lsp from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Extent } from "../../../grammar/term.js";
import type * as editor from "../../editor/index.js";
import { escapeMarkdown } from "../../pack/readme.js";

export function toRange(document: TextDocument, { start, end }: Extent): lsp.Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function toDiagnostic(document: TextDocument, problem: editor.Problem): lsp.Diagnostic {
  const { severity, message, hint, span } = problem;
  return {
    range: toRange(document, span),
    severity: severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    source: "adlc",
    message: hint ? `${message}\n${hint}` : message,
  };
}

export function toCodeActions(document: TextDocument, problem: editor.Problem): lsp.CodeAction[] {
  if (!problem.fix) return [];
  const { title, edits } = problem.fix;
  const changes = edits.map((edit) => lsp.TextEdit.replace(toRange(document, edit), edit.text));
  return [
    {
      title,
      kind: lsp.CodeActionKind.QuickFix,
      diagnostics: [toDiagnostic(document, problem)],
      isPreferred: true,
      edit: { changes: { [document.uri]: changes } },
    },
  ];
}

const COMPLETION_KINDS: Record<editor.Completion["kind"], lsp.CompletionItemKind> = {
  keyword: lsp.CompletionItemKind.Keyword,
  type: lsp.CompletionItemKind.TypeParameter,
  name: lsp.CompletionItemKind.Variable,
  attribute: lsp.CompletionItemKind.Field,
  generator: lsp.CompletionItemKind.EnumMember,
  parameter: lsp.CompletionItemKind.Property,
  function: lsp.CompletionItemKind.Function,
  constraint: lsp.CompletionItemKind.Class,
};

export function toCompletionItems(
  document: TextDocument,
  completions: editor.Completions,
): lsp.CompletionItem[] {
  const range = toRange(document, completions);
  return completions.items.map(({ label, kind, detail, doc }, position) => ({
    label,
    kind: COMPLETION_KINDS[kind],
    detail,
    documentation: doc,
    sortText: String(position).padStart(5, "0"),
    textEdit: lsp.TextEdit.replace(range, label),
  }));
}

export function toHover(document: TextDocument, hover: editor.Hover, markdown: boolean): lsp.Hover {
  const { signature, paragraphs } = hover;
  // The signature is one line, so nothing in it can close the fence.
  const blocks = markdown
    ? [`\`\`\`adl\n${signature}\n\`\`\``, ...paragraphs.map(escapeMarkdown)]
    : [signature, ...paragraphs];
  const kind = markdown ? lsp.MarkupKind.Markdown : lsp.MarkupKind.PlainText;
  return { range: toRange(document, hover), contents: { kind, value: blocks.join("\n\n") } };
}

export function toSymbol(
  document: TextDocument,
  symbol: editor.DocumentSymbol,
  kind: lsp.SymbolKind = lsp.SymbolKind.Function,
): lsp.DocumentSymbol {
  return {
    name: symbol.name,
    detail: symbol.detail,
    kind,
    range: toRange(document, symbol),
    selectionRange: toRange(document, symbol.nameAt),
    children: symbol.children.map((child) => toSymbol(document, child, lsp.SymbolKind.Variable)),
  };
}
