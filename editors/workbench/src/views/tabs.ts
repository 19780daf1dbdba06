import { byId } from "../dom";

const names = ["plot", "roots", "equations"] as const;

type TabName = (typeof names)[number];

/** The tabs under the answer. Tab reaches the open one, and the arrow keys the others. */
export class Tabs {
    private open?: TabName;

    constructor(private readonly onOpen: () => void) {
        for (const [index, name] of names.entries()) {
            const tab = byId(`${name}-tab`);
            tab.onclick = () => this.select(name);
            tab.onkeydown = (event) => {
                const last = names.length - 1;
                const targets: Record<string, number> = { ArrowLeft: index + last, ArrowRight: index + 1, Home: 0, End: last };
                const next = names[(targets[event.key] ?? Number.NaN) % names.length];
                if (next) {
                    event.preventDefault();
                    this.select(next);
                    byId(`${next}-tab`).focus();
                }
            };
        }
    }

    /** Opens a tab, unless one was chosen for this model already. */
    suggest(name: TabName): void {
        if (!this.open) {
            this.select(name);
        }
    }

    private select(chosen: TabName): void {
        this.open = chosen;
        for (const name of names) {
            byId(name).hidden = name !== chosen;
            byId(`${name}-tab`).ariaSelected = String(name === chosen);
            byId(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
        }
        this.onOpen();
    }
}
