import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Connection } from "./connection";
import { byId, messageOf } from "./dom";
import { showColours, showValues } from "./editor/annotations";
import { editing } from "./editor/editor";
import { type Outline, wasOvertaken } from "./protocol";
import { Session } from "./session";
import { AnswerPanel } from "./views/answer";
import { EquationsPanel } from "./views/equations";
import { PlotPanel } from "./views/plot";
import { Problems } from "./views/problems";
import { RootsPanel } from "./views/roots";
import { Sliders, slideEvent } from "./views/sliders";
import { Tabs } from "./views/tabs";

// All in milliseconds. The pause is a little longer than the gap between two keys of fast typing.
const typingPause = 150;

// To send a new value cancels the solve of the last. A moving slider gives that this long to finish.
const slidingPatience = 250;

/** One model's editor with all the views of it. Each change marks them out of date at once, and then brings them up to date. */
export class Bench {
    readonly session: Session;
    private readonly problems: Problems;
    private readonly answer: AnswerPanel;
    private readonly sliders: Sliders;
    private readonly plot: PlotPanel;
    private readonly roots: RootsPanel;
    private readonly equations: EquationsPanel;
    private readonly tabs = new Tabs(() => this.drawOpenTab());
    private due?: number;
    private solving = 0;
    private isSliding = false;

    constructor(connection: Connection, uri: string, title: string, text: string, onEdit: () => void) {
        const listener = EditorView.updateListener.of((update) => {
            if (update.docChanged) {
                onEdit();
                this.followEdit(update);
            }
        });
        const view = new EditorView({ parent: byId("editor"), doc: text, extensions: [editing, connection.plugin(uri), listener] });
        const session = new Session(connection, view, uri, title);
        this.session = session;
        this.problems = new Problems(session);
        this.answer = new AnswerPanel(session);
        this.sliders = new Sliders(view);
        this.plot = new PlotPanel(session);
        this.roots = new RootsPanel(session);
        this.equations = new EquationsPanel(session);

        connection.listen("workspace/inlayHint/refresh", () => this.due === undefined && showValues(session));
        connection.listen("workspace/semanticTokens/refresh", () => this.due === undefined && showColours(session));
        connection.listen("workbench/outdated", ({ version }: { version: number }) => version === session.version && this.followDisk());
        this.refresh();
    }

    close(): void {
        clearTimeout(this.due);
        this.session.close();
    }

    private followEdit(update: ViewUpdate): void {
        this.sliders.follow(update.changes);
        this.problems.outdate();
        this.outdate();
        this.isSliding = update.transactions.some((transaction) => transaction.isUserEvent(slideEvent));
        if (!this.isSliding) {
            this.refreshAfter(typingPause);
        } else if (this.due === undefined) {
            this.refreshAfter(this.solving > 0 ? slidingPatience : 0);
        }
    }

    private followDisk(): void {
        this.outdate();
        this.refreshAfter(0);
    }

    private outdate(): void {
        this.session.revision++;
        for (const panel of [this.answer, this.plot, this.roots, this.equations]) {
            panel.outdate();
        }
    }

    private refreshAfter(delay: number): void {
        clearTimeout(this.due);
        this.due = window.setTimeout(() => this.refresh(), delay);
    }

    private async refresh(): Promise<void> {
        const { session } = this;
        this.due = undefined;
        if (!session.connection.isOpen) {
            return;
        }
        this.solving++;
        this.problems.refresh();
        showColours(session);
        showValues(session);
        await Promise.all([this.refreshOutline(), this.answer.refresh()]);
        this.solving--;
        if (session.isClosed) {
            return;
        }
        if (this.due === undefined) {
            this.drawOpenTab();
        } else if (this.isSliding && this.solving === 0) {
            this.refreshAfter(0);
        }
    }

    private async refreshOutline(): Promise<void> {
        const { session } = this;
        const { revision } = session;
        try {
            const outline = await session.ask("outline");
            if (revision === session.revision) {
                this.takeOutline(outline);
            }
        } catch (problem) {
            if (revision !== session.revision || !session.connection.isOpen) {
                return;
            }
            if (wasOvertaken(problem)) {
                this.followDisk();
            } else {
                this.equations.say(messageOf(problem));
                this.plot.say(messageOf(problem));
                this.tabs.suggest("equations", false);
            }
        }
    }

    private takeOutline(outline: Outline): void {
        const { model } = outline;
        this.equations.take(outline);
        this.tabs.suggest(model && (model.isFit || model.unknowns <= 2) ? "plot" : "equations", Boolean(model));
        if (model) {
            this.sliders.take(model.sliders);
            this.plot.take(model);
            this.roots.take(model);
        }
    }

    private drawOpenTab(): void {
        this.equations.draw();
        this.plot.draw();
    }
}
