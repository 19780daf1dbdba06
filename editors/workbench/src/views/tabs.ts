import { byId } from "../dom";

const names = ["plot", "roots", "equations"] as const;

type TabName = (typeof names)[number];

/** The tabs under the answer. Tab reaches the open one, and the arrow keys the others. */
export class Tabs {
    private isSettled = false;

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

    /** Opens a tab, unless the user has chosen one, or an earlier suggestion was final. */
    suggest(name: TabName, isFinal: boolean): void {
        if (!this.isSettled) {
            this.select(name, isFinal);
        }
    }

    private select(chosen: TabName, isFinal = true): void {
        this.isSettled = isFinal;
        for (const name of names) {
            byId(name).hidden = name !== chosen;
            byId(`${name}-tab`).ariaSelected = String(name === chosen);
            byId(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
        }
        this.onOpen();
    }
}
