import type { EditorView } from "@codemirror/view";
import type { Connection } from "./connection";
import type { ModelRequests } from "./protocol";

/** The model that is open: its editor, and the connection that knows its text. */
export class Session {
    /** Rises with each change to the text or to a file that it reads. A result is current only while this is as it was when asked for. */
    revision = 0;

    /** Once it is, the page belongs to another model. */
    isClosed = false;

    /** @param title The file's name, which also names its plots and downloads. */
    constructor(
        readonly connection: Connection,
        readonly view: EditorView,
        readonly uri: string,
        readonly title: string,
    ) {}

    /** The protocol's number for the text that was last sent. */
    get version(): number | undefined {
        return this.connection.workspace.getFile(this.uri)?.version;
    }

    /** Asks about the text as it is now. After `stop`, a job gives what it has so far. */
    ask<Method extends keyof ModelRequests>(
        method: Method,
        choices: ModelRequests[Method][0] = {},
        stop?: AbortSignal,
    ): Promise<ModelRequests[Method][1]> {
        const params = { ...choices, uri: this.uri };
        stop?.addEventListener("abort", () => this.connection.cancelRequest(params));
        this.connection.sync();
        return this.connection.request(`workbench/${method}`, params);
    }

    /** The same for a request of the protocol itself. Gives nothing if it fails, or if the text has changed meanwhile. */
    async query<Result>(method: string, more: object = {}): Promise<Result | undefined> {
        const revision = this.revision;
        this.connection.sync();
        const params = { textDocument: { uri: this.uri }, ...more };
        const result = await this.connection.request<object, Result | null>(`textDocument/${method}`, params).catch(() => null);
        return revision === this.revision ? (result ?? undefined) : undefined;
    }

    /** Selects a part of the text and moves the focus there. */
    reveal(from: number, length: number): void {
        const end = this.view.state.doc.length;
        this.view.dispatch({ selection: { anchor: Math.min(from, end), head: Math.min(from + length, end) }, scrollIntoView: true });
        this.view.focus();
    }

    close(): void {
        this.isClosed = true;
        this.revision++;
        this.view.destroy();
        this.connection.close();
    }

    /** Such as reactor-roots.csv. */
    downloadName(ending: string): string {
        return `${this.title.replace(/\.nle$/i, "")}-${ending}`;
    }
}
