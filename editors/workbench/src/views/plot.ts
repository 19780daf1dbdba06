import { byId, download, element, fill, markStale, messageOf, remark, showBanner } from "../dom";
import { type ModelFacts, type Plot, type PlotChoice, wasOvertaken } from "../protocol";
import type { Session } from "../session";
import { PlotForm } from "./plot-form";
import { renderBlock } from "./report";

/** The plot, which is drawn again after each change while its tab is open. */
export class PlotPanel {
    private readonly section = byId("plot");
    private readonly body = byId("plot-body");
    private readonly stop = byId("plot-stop");
    private readonly csv = byId("plot-csv");
    private readonly svg = byId("plot-svg");
    private readonly form = new PlotForm(() => this.redraw());
    private job?: AbortController;

    /** The revision that the form was made for, and the one that was last drawn. */
    private described = -1;
    private drawn = -1;

    constructor(private readonly session: Session) {
        this.say("The plot appears here once the model has an equation and no errors.");
        this.stop.hidden = true;
        this.stop.onclick = () => this.job?.abort();
    }

    outdate(): void {
        markStale(this.section, true);
    }

    take(model: ModelFacts): void {
        this.form.take(model);
        this.described = this.session.revision;
    }

    async draw(): Promise<void> {
        const { revision, title } = this.session;
        if (this.section.hidden || this.described !== revision || this.drawn === revision) {
            return;
        }
        this.drawn = revision;
        const choice = this.form.read(title);
        if (typeof choice === "string") {
            this.say(choice);
            return;
        }

        const job = new AbortController();
        const isWanted = () => this.job === job && !this.session.isClosed;
        this.job = job;
        this.stop.hidden = false;
        try {
            const plot = await this.session.ask("plot", choice, job.signal);
            const picture = await pictureOf(plot);
            if (isWanted()) {
                this.show(picture, plot, choice);
                markStale(this.section, revision !== this.session.revision);
            }
        } catch (problem) {
            if (isWanted() && !wasOvertaken(problem)) {
                this.say(messageOf(problem));
            }
        }
        this.stop.hidden ||= isWanted();
    }

    private redraw(): void {
        this.job?.abort();
        this.job = undefined;
        this.stop.hidden = true;
        this.drawn = -1;
        this.outdate();
        this.draw();
    }

    private show(picture: HTMLImageElement, plot: Plot, choice: PlotChoice): void {
        const { session } = this;
        fill(this.body, picture, ...plot.notes.map(renderBlock));
        this.svg.hidden = false;
        this.svg.onclick = () => download(session.downloadName(`${choice.kind}.svg`), plot.svg, "image/svg+xml");
        this.csv.hidden = choice.parameter === undefined;
        this.csv.onclick = () =>
            session.ask("table", choice).then(
                (rows) => download(session.downloadName(`${choice.kind}.csv`), rows, "text/csv"),
                (problem) => showBanner(messageOf(problem)),
            );
    }

    say(message: string): void {
        fill(this.body, remark(message));
        this.csv.hidden = true;
        this.svg.hidden = true;
        markStale(this.section, false);
    }
}

// As an image, an SVG can run no script and load nothing.
async function pictureOf({ svg, summary }: Plot): Promise<HTMLImageElement> {
    const picture = element("img", { src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })), alt: `Plot: ${summary}` });
    await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
    return picture;
}
