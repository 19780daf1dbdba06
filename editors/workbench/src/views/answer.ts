import { byId, download, fill, markStale, messageOf, remark } from "../dom";
import { wasOvertaken } from "../protocol";
import type { Session } from "../session";
import { renderAnswer, verdictOf } from "./report";

/** The outcome of solving the text. It is either that of the present text, or marked as out of date. */
export class AnswerPanel {
    private readonly section = byId("answer");
    private readonly body = byId("answer-body");
    private readonly status = byId("answer-status");
    private readonly csv = byId("answer-csv");
    private hasResult = false;

    constructor(private readonly session: Session) {
        this.say("Solving…");
    }

    outdate(): void {
        markStale(this.section, true);
    }

    async refresh(): Promise<void> {
        const { session } = this;
        const revision = session.revision;
        try {
            const answer = await session.ask("solve");
            if (answer) {
                fill(this.body, ...renderAnswer(answer, session));
                this.hasResult = true;
                this.status.textContent = verdictOf(answer);
                this.csv.hidden = !answer.csv;
                this.csv.onclick = () => download(session.downloadName("answer.csv"), answer.csv ?? "", "text/csv");
            } else if (this.hasResult && session.view.state.doc.length > 0) {
                // The last answer stays in sight while a line is half typed.
                this.status.textContent = "The answer is out of date: the model has errors, or no relations.";
                return;
            } else {
                this.say("The answer appears here once the model has an equation and no errors.");
            }
        } catch (problem) {
            if (wasOvertaken(problem) || !session.connection.isOpen) {
                return;
            }
            this.say(messageOf(problem));
        }
        markStale(this.section, revision !== session.revision);
    }

    private say(message: string): void {
        fill(this.body, remark(message));
        this.hasResult = false;
        this.status.textContent = message;
        this.csv.hidden = true;
        markStale(this.section, false);
    }
}
