import { Bench } from "../bench";
import { Connection } from "../connection";
import { button, byId, download, hideBanner, showBanner } from "../dom";
import type { StoredModel } from "../protocol";
import { askPath, choose } from "./dialogs";
import { type Draft, dropDraft, keepDraft, readDraft, type Source } from "./drafts";

/** A model on the bench, and how its text stands to its file. */
export class OpenDocument {
    /** False while there is unsaved text that the browser would not store. */
    isKept = true;

    readonly title: string;
    private readonly bench: Bench;

    /** That of the file which the text was made from. Only that file may be replaced without a question. */
    private stamp?: string;
    private isMirroring = false;
    private saves = 0;

    private constructor(
        readonly source: Source,
        readonly connection: Connection,
        private stored: StoredModel,
    ) {
        const draft = readDraft(source);
        this.title = source.path.slice(source.path.lastIndexOf("/") + 1);
        this.stamp = draft ? draft.stamp : stored.stamp;
        this.bench = new Bench(connection, stored.uri, this.title, draft?.text ?? stored.text, () => this.noteEdit());
        this.showState();
        hideBanner();
        connection.onLost = () => this.reportLoss();
    }

    /** Closes the previous one only once this one has been read. */
    static async open(source: Source, previous?: OpenDocument): Promise<OpenDocument> {
        const connection = await Connection.open(source.kind === "example" ? "gallery" : "folder");
        try {
            const stored = await read(connection, source);
            previous?.bench.close();
            return new OpenDocument(source, connection, stored);
        } catch (problem) {
            connection.close();
            throw problem;
        }
    }

    private get text(): string {
        return this.bench.session.view.state.doc.toString();
    }

    private get isChanged(): boolean {
        return this.text !== this.stored.text;
    }

    focus(): void {
        this.bench.session.view.focus();
    }

    /** Gives the file that it went to, if that is not its own. */
    async save(): Promise<Saved | undefined> {
        if (!this.connection.isOpen) {
            this.reportLoss("Not saved. ");
            return undefined;
        }
        return this.source.kind === "file" ? this.saveTo(this.source.path) : this.saveAs();
    }

    async saveAs(): Promise<Saved | undefined> {
        if (!this.connection.isOpen) {
            return this.save();
        }
        const typed = await askPath(this.source.kind === "file" ? this.source.path : this.title);
        if (typed === undefined) {
            return undefined;
        }
        const { path } = await read(this.connection, { kind: "file", path: typed });
        if (this.isOwn(path) || !readDraft({ kind: "file", path })) {
            return this.saveTo(path);
        }
        const message = `${path} has unsaved text of its own, which Open lists under Unsaved.`;
        const choice = await choose("That file has unsaved text", message, ["Save as…", "Discard that text"]);
        if (choice === "Save as…") {
            return this.saveAs();
        }
        return choice && this.saveTo(path);
    }

    /** Puts the file's text in the editor, as an edit that can be undone. */
    async revert(): Promise<void> {
        this.stored = await read(this.connection, this.source);
        this.replaceText(this.stored.text);
        this.noteEdit();
    }

    /** Takes up a change on disk, unless there is unsaved text. The text of a file that has gone becomes unsaved text. */
    async followDisk(): Promise<void> {
        const stored = await this.reread();
        if (stored.stamp !== this.stored.stamp) {
            this.take(stored, this.isChanged);
        }
    }

    /** Takes up what another tab has done to the same model, so that neither overwrites the other's draft. */
    async followOtherTab(): Promise<void> {
        const draft = readDraft(this.source);
        if (draft && this.isKept) {
            this.mirror(draft);
        }
        if (!draft || draft.stamp !== this.stored.stamp) {
            this.take(await this.reread(), false);
        }
    }

    /** A save that ends during the read knows the file better. */
    private async reread(): Promise<StoredModel> {
        const { saves } = this;
        const stored = await read(this.connection, this.source);
        return saves === this.saves ? stored : this.stored;
    }

    /** Any tab may have been typed in while the file was read, so a draft comes before the file. */
    private take(stored: StoredModel, keepsText: boolean): void {
        const draft = readDraft(this.source);
        const hasGone = stored.stamp === undefined && this.stored.stamp !== undefined;
        this.stored = stored;
        if (!this.isKept || (!draft && (keepsText || hasGone))) {
            this.noteEdit();
        } else {
            this.mirror(draft ?? stored);
        }
        if (hasGone) {
            showBanner(`${this.source.path} has been deleted or moved. Its text is kept here, unsaved.`);
        }
    }

    /** Shows a text that is stored already. To store it again could overwrite a later one. */
    private mirror({ text, stamp }: Draft): void {
        this.isMirroring = true;
        this.replaceText(text);
        this.isMirroring = false;
        this.stamp = stamp;
        this.showState();
    }

    private async saveTo(path: string, stamp = this.isOwn(path) ? this.stamp : undefined): Promise<Saved | undefined> {
        const text = this.text;
        const example = this.source.kind === "example" ? this.source.path : undefined;
        const outcome = await this.connection.ask("save", { path, text, stamp, example });
        if (!outcome.isSaved) {
            return this.resolveConflict(outcome.path, outcome.stamp);
        }
        if (this.isOwn(outcome.path)) {
            this.saves++;
            this.stored = { ...this.stored, text, stamp: outcome.stamp };
            this.stamp = outcome.stamp;
            this.noteEdit();
            return { note: outcome.note };
        }

        // Whatever was typed during the save goes along.
        const source: Source = { kind: "file", path: outcome.path };
        dropDraft(source);
        if (this.text === text || keepDraft(source, { text: this.text, stamp: outcome.stamp })) {
            dropDraft(this.source);
        }
        this.isKept = true;
        return { source, note: outcome.note };
    }

    private async resolveConflict(path: string, stamp: string): Promise<Saved | undefined> {
        const choice = this.isOwn(path)
            ? await choose("The file has changed on disk", `Something else has written ${path} since you opened it.`, [
                  "Save as…",
                  "Load it",
                  "Overwrite it",
              ])
            : await choose("The file exists", `There is already a file ${path}.`, ["Save as…", "Overwrite it"]);
        if (choice === "Load it") {
            await this.revert();
        }
        if (choice === "Save as…") {
            return this.saveAs();
        }
        return choice === "Overwrite it" ? this.saveTo(path, stamp) : undefined;
    }

    private isOwn(path: string): boolean {
        return this.source.kind === "file" && path === this.source.path;
    }

    private replaceText(text: string): void {
        const { view } = this.bench.session;
        if (text !== this.text) {
            view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, userEvent: "replace" });
        }
    }

    private noteEdit(): void {
        if (this.isMirroring) {
            return;
        }
        if (this.isChanged) {
            this.isKept = keepDraft(this.source, { text: this.text, stamp: this.stamp });
        } else {
            dropDraft(this.source);
            this.stamp = this.stored.stamp;
            this.isKept = true;
        }
        this.showState();
    }

    private showState(): void {
        const { isChanged } = this;
        const unchanged = this.source.kind === "example" ? "example" : this.stored.stamp ? "saved" : "new";
        const changed = this.isKept ? "unsaved" : "unsaved, and this browser cannot keep it";
        byId("name").textContent = this.source.kind === "file" ? this.source.path : this.title;
        byId("state").textContent = isChanged ? changed : unchanged;
        byId<HTMLButtonElement>("revert").disabled = !isChanged;
        document.title = `${isChanged ? "• " : ""}${this.title} – ExprSolve`;
    }

    private reportLoss(lead = ""): void {
        showBanner(
            `${lead}The workbench's server has stopped. Unsaved text stays in this browser: ` +
                "run exprsolve workbench in the same folder, and it is back at the new address.",
            button("Download the text", () => download(this.title, this.text, "text/plain")),
        );
    }
}

export interface Saved {
    /** The file, if it is another than the document's own. */
    source?: Source;
    note: string;
}

async function read(connection: Connection, { kind, path }: Source): Promise<StoredModel> {
    return kind === "new" ? { uri: `untitled:${path}`, path, text: "" } : connection.ask("read", { path, isExample: kind === "example" });
}
