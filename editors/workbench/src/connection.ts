import { LSPClient } from "@codemirror/lsp-client";
import type { WorkspaceEdit } from "vscode-languageserver-protocol";
import type { FileRequests } from "./protocol";

// The server limits each job, and the longest is a search.
const longestRequest = 60 * 60 * 1000;

// Of the HTML that Markdown in a hover may turn into, only these tags are kept, with no attribute but the classes of coloured code.
const foreignMarkup = /<(?!\/?(p|br|hr|pre|code|span|em|strong|ul|li)>|(code|span) class="(language|tok)-[\w -]+">)/g;

/** A session of the Language Server Protocol on a WebSocket of its own. */
export class Connection extends LSPClient {
    /** Is called if the server goes away. */
    onLost = () => {};

    private readonly listeners = new Map<string, (params: never) => void>();
    private readonly waiting = new Set<(reason: Error) => void>();

    private constructor(private readonly socket: WebSocket) {
        super({
            timeout: longestRequest,
            sanitizeHTML: (html) => html.replace(foreignMarkup, "&lt;"),
            extensions: [
                { clientCapabilities: { workspace: { inlayHint: { refreshSupport: true }, semanticTokens: { refreshSupport: true } } } },
            ],
        });
        socket.onclose = () => {
            for (const reject of this.waiting) {
                reject(unreachable());
            }
            this.onLost();
        };
        this.connect({
            send: (message) => this.isOpen && socket.send(message),
            subscribe: (receive) => socket.addEventListener("message", (event) => this.intercept(event.data) || receive(event.data)),
            unsubscribe: () => {},
        });
    }

    get isOpen(): boolean {
        return this.socket.readyState === WebSocket.OPEN;
    }

    /** `scope` decides where the models of this session may read their tables and includes. */
    static open(scope: "folder" | "gallery"): Promise<Connection> {
        const socket = new WebSocket(new URL(scope, location.href).href.replace(/^http/, "ws"));
        return new Promise((resolve, reject) => {
            socket.onopen = () => resolve(new Connection(socket));
            socket.onerror = () => reject(unreachable());
        });
    }

    close(): void {
        this.onLost = () => {};
        this.listeners.clear();
        this.socket.close();
    }

    /** Takes a notification from the server, or a request that needs no result. */
    listen<Params>(method: string, listener: (params: Params) => void): void {
        this.listeners.set(method, listener);
    }

    ask<Method extends keyof FileRequests>(method: Method, params: FileRequests[Method][0]): Promise<FileRequests[Method][1]> {
        return this.request(`workbench/${method}`, params);
    }

    override async request<Params, Result>(method: string, params: Params): Promise<Result> {
        if (!this.isOpen) {
            throw unreachable();
        }
        const result = await new Promise<Result>((resolve, reject) => {
            this.waiting.add(reject);
            const sent = super.request<Params, Result>(method, params);
            sent.then(resolve, reject).finally(() => this.waiting.delete(reject));
        });

        // The client would rename in the open file alone, and so split one name into two.
        if (method === "textDocument/rename" && Object.keys((result as WorkspaceEdit | null)?.changes ?? {}).some(this.isElsewhere)) {
            throw new Error("The name is also in another file. Rename it in an editor that opens both.");
        }
        return result;
    }

    private readonly isElsewhere = (uri: string) => !this.workspace.getFile(uri);

    private intercept(data: string): boolean {
        const { id, method, params } = JSON.parse(data);
        const listener = this.listeners.get(method);
        if (listener && id !== undefined) {
            this.socket.send(JSON.stringify({ jsonrpc: "2.0", id, result: null }));
        }
        listener?.(params as never);
        return listener !== undefined;
    }
}

function unreachable(): Error {
    return new Error("The workbench's server cannot be reached.");
}
