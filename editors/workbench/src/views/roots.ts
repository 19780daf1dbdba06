import { byId, download, fill, markStale, messageOf, remark } from "../dom";
import type { ModelFacts, Progress } from "../protocol";
import type { Session } from "../session";
import { renderAnswer } from "./report";

const wordings = {
    roots: { tab: "All roots", start: "Find all roots", file: "roots.csv" },
    optimum: { tab: "Global optimum", start: "Find the global optimum", file: "optimum.csv" },
};

/** The search for every root, or with an objective, for the global optimum. One button starts it and stops it, so the focus stays where it is. */
export class RootsPanel {
    private readonly section = byId("roots");
    private readonly body = byId("roots-body");
    private readonly run = byId("roots-run");
    private readonly share = byId<HTMLProgressElement>("roots-share");
    private readonly status = byId("roots-status");
    private readonly csv = byId("roots-csv");
    private search?: AbortController;
    private hasResult = false;
    private wording = wordings.roots;

    constructor(private readonly session: Session) {
        this.say("Searches everywhere inside the bounds, and where it can, proves that it has missed nothing.");
        this.showSearching(false);
        this.run.onclick = () => (this.search ? this.search.abort() : this.find());
        session.connection.listen("workbench/progress", ({ text, share }: Progress) => {
            if (this.search) {
                this.status.textContent = text;
            }
            if (this.search && share !== undefined) {
                this.share.value = share;
            }
        });
    }

    outdate(): void {
        markStale(this.section, this.hasResult);
    }

    take({ hasObjective }: ModelFacts): void {
        this.wording = hasObjective ? wordings.optimum : wordings.roots;
        this.showSearching(this.search !== undefined);
    }

    private async find(): Promise<void> {
        const { session } = this;
        const revision = session.revision;
        this.search = new AbortController();
        this.showSearching(true);
        try {
            const roots = await session.ask("search", {}, this.search.signal);
            fill(this.body, ...renderAnswer(roots, session));
            this.hasResult = true;
            this.csv.hidden = !roots.csv;
            this.csv.onclick = () => download(session.downloadName(this.wording.file), roots.csv ?? "", "text/csv");
            markStale(this.section, revision !== session.revision);
        } catch (problem) {
            if (session.isClosed) {
                return;
            }
            this.say(messageOf(problem));
        }
        this.search = undefined;
        this.showSearching(false);
    }

    private showSearching(isSearching: boolean): void {
        this.run.textContent = isSearching ? "Stop" : this.wording.start;
        byId("roots-tab").textContent = this.wording.tab;
        this.status.textContent = "";
        this.share.hidden = !isSearching;
        this.share.removeAttribute("value");
    }

    private say(message: string): void {
        fill(this.body, remark(message));
        this.hasResult = false;
        this.csv.hidden = true;
        markStale(this.section, false);
    }
}
