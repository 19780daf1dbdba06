import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type * as lsp from "vscode-languageserver-protocol";
import { button, byId, element, fill, markStale, remark } from "../dom";
import { offsetsOf, wholeRange } from "../editor/positions";
import type { Session } from "../session";

const mostListed = 8;
const severities = ["error", "error", "warning", "info", "hint"] as const;
const titles = { error: "Error", warning: "Warning", info: "Note", hint: "Note" };

/** The server's diagnostics: underlined in the editor, and listed with their fixes above the answer. */
export class Problems {
    private readonly section = byId("problems");
    private latest?: lsp.PublishDiagnosticsParams;

    constructor(private readonly session: Session) {
        this.section.hidden = true;
        session.connection.listen("textDocument/publishDiagnostics", (params: lsp.PublishDiagnosticsParams) => {
            this.latest = params;
            this.refresh();
        });
    }

    outdate(): void {
        markStale(this.section, true);
        this.section.inert = true;
    }

    /** Shows the latest diagnostics if they are of the present text, as they are again after two edits that cancel out. */
    async refresh(): Promise<void> {
        const { connection, uri, version, view } = this.session;
        if (!this.latest || this.latest.version !== version || !connection.workspace.getFile(uri)?.doc.eq(view.state.doc)) {
            return;
        }

        // The fixes wait for the server's check, so the diagnostics are shown without them first.
        const { latest } = this;
        const { diagnostics } = latest;
        this.show(diagnostics, []);
        if (diagnostics.length > 0) {
            const fixes = await this.session.query<lsp.CodeAction[]>("codeAction", {
                range: wholeRange(view.state.doc),
                context: { diagnostics },
            });
            if (fixes?.length && latest === this.latest) {
                this.show(diagnostics, fixes);
            }
        }
    }

    private show(found: lsp.Diagnostic[], fixes: lsp.CodeAction[]): void {
        const { view } = this.session;
        const problems = found.map((diagnostic) => this.convert(diagnostic, fixes));
        view.dispatch(setDiagnostics(view.state, problems));

        // What the check and the solve find is in the answer's explanations, and is listed here only for the sake of a fix.
        const listed = problems.filter((problem) => problem.source?.startsWith("NLE") || problem.actions?.length);
        listed.sort((a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity));
        const more = listed.length - mostListed;
        fill(this.section, ...listed.slice(0, mostListed).map((problem) => this.row(problem)), more > 0 && remark(`… and ${more} more`));
        this.section.hidden = listed.length === 0;
        this.section.inert = false;
        markStale(this.section, false);
    }

    private convert(diagnostic: lsp.Diagnostic, fixes: lsp.CodeAction[]): Diagnostic {
        const { view, uri } = this.session;
        const text = view.state.doc;
        const identity = (each?: lsp.Diagnostic) => JSON.stringify([each?.range, each?.message]);
        const own = fixes.filter((fix) => fix.edit?.changes?.[uri] && identity(fix.diagnostics?.[0]) === identity(diagnostic));
        const apply = (edits: lsp.TextEdit[] = []) => {
            if (view.state.doc === text) {
                view.dispatch({
                    changes: edits.map((edit) => ({ ...offsetsOf(text, edit.range), insert: edit.newText })),
                    userEvent: "fix",
                });
                view.focus();
            }
        };
        return {
            ...offsetsOf(text, diagnostic.range),
            severity: severities[diagnostic.severity ?? 1],
            source: diagnostic.code?.toString(),
            message: diagnostic.message,
            actions: own.map((fix) => ({ name: fix.title, apply: () => apply(fix.edit?.changes?.[uri]) })),
        };
    }

    private row({ from, to, severity, message, actions = [] }: Diagnostic): HTMLElement {
        const { view } = this.session;
        const place = `${titles[severity]} on line ${view.state.doc.lineAt(from).number}:`;
        return element(
            "div",
            { class: `finding ${severity} result` },
            element(
                "p",
                {},
                button(place, () => this.session.reveal(from, to - from), { class: "link" }),
                ` ${message}`,
            ),
            ...actions.map((action) => button(action.name, () => action.apply(view, from, to), { class: "fix" })),
        );
    }
}
