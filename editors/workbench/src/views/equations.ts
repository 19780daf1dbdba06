import katex from "katex";
import { button, byId, element, fill, markStale, remark } from "../dom";
import type { Equation, Outline } from "../protocol";
import type { Session } from "../session";

/** The statements, typeset. Only an open tab pays for that. */
export class EquationsPanel {
    private readonly section = byId("equations");
    private readonly body = byId("equations-body");
    private waiting?: Outline;

    constructor(private readonly session: Session) {
        fill(this.body);
    }

    outdate(): void {
        markStale(this.section, true);
    }

    take(outline: Outline): void {
        this.waiting = outline;
        markStale(this.section, false);
        this.draw();
    }

    say(message: string): void {
        this.waiting = undefined;
        fill(this.body, remark(message));
        markStale(this.section, false);
    }

    draw(): void {
        if (this.section.hidden || !this.waiting) {
            return;
        }
        const { equations, moreEquations } = this.waiting;
        this.waiting = undefined;
        fill(
            this.body,
            ...equations.map((equation) => this.row(equation)),
            equations.length === 0 && remark("Equations are typeset here as you type them."),
            moreEquations > 0 && remark(`… and ${moreEquations} more`),
        );
    }

    private row({ label, latex, from, length }: Equation): HTMLElement {
        const { doc } = this.session.view.state;
        const name = label ?? `line ${doc.lineAt(Math.min(from, doc.length)).number}`;
        const link = button(name, () => this.session.reveal(from, length), { class: "link" });
        return element("div", { class: "equation" }, link, typeset(latex));
    }
}

// Without `trust`, KaTeX makes no link, image or attribute, whatever the LaTeX says.
function typeset(latex?: string): HTMLElement {
    const formula = element("div", { class: "formula" });
    try {
        katex.render(`\\displaystyle ${latex ?? "\\text{(too long to typeset)}"}`, formula, { trust: false, strict: false });
    } catch {
        fill(formula, remark("This cannot be typeset."));
    }
    return formula;
}
