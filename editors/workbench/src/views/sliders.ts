import type { ChangeDesc } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { byId, element, fill } from "../dom";
import type { Slider } from "../protocol";
import { spell, tidy } from "./numbers";

/** The `userEvent` of an edit that a slider makes. */
export const slideEvent = "input.type.slide";

// A step is the power of ten that gives a range at least this many.
const leastSteps = 100;

// In characters. It is fixed, so that the track does not move under the pointer as the number changes.
const readoutWidth = 12;

/** The slider of one param. It rewrites the param's value in the text, and nothing else. */
class SliderRow {
    readonly row: HTMLElement;
    private readonly track: HTMLInputElement;
    private readonly low: HTMLInputElement;
    private readonly high: HTMLInputElement;
    private readonly readout = element("span", { class: "readout" });
    private from = 0;
    private to = 0;
    private written = "";
    private value = Number.NaN;
    private unit = "";
    private isWhole = false;

    constructor(
        private readonly view: EditorView,
        name: string,
    ) {
        this.track = element("input", { type: "range", "aria-label": name });
        this.low = element("input", { type: "number", step: "any", "aria-label": `Lowest ${name}` });
        this.high = element("input", { type: "number", step: "any", "aria-label": `Highest ${name}` });
        this.row = element(
            "div",
            { class: "slider" },
            element("code", { title: name }, name),
            this.readout,
            this.low,
            this.track,
            this.high,
        );
        this.track.oninput = () => this.write(tidy(this.track.valueAsNumber));
        this.low.onchange = () => this.setEnds(this.low.valueAsNumber, this.high.valueAsNumber);
        this.high.onchange = this.low.onchange;
    }

    take({ value, unit, isWhole, from, length }: Slider): void {
        const isNew = value !== this.value || isWhole !== this.isWhole;
        this.from = from;
        this.to = from + length;
        this.written = this.view.state.sliceDoc(this.from, this.to);
        this.value = value;
        this.unit = unit;
        this.readout.style.width = `${readoutWidth + unit.length}ch`;
        this.isWhole = isWhole;
        this.track.disabled = false;
        if (isNew && !(this.low.valueAsNumber <= value && value <= this.high.valueAsNumber)) {
            const far = tidy(Number((2 * value).toPrecision(isWhole ? 12 : 2)));
            this.setEnds(value > 0 ? Number(isWhole) : far || -1, value < 0 ? 0 : far || 1);
        }
        this.showValue();
    }

    /** Keeps track of its place in the text. If the user has typed there, it is off and shows no value until the server has read that. */
    follow(changes: ChangeDesc): void {
        this.from = changes.mapPos(this.from, -1);
        this.to = changes.mapPos(this.to, 1);
        this.track.disabled ||= this.view.state.sliceDoc(this.from, this.to) !== this.written;
        if (this.track.disabled) {
            this.readout.textContent = "…";
        }
    }

    private write(value: number): void {
        this.value = value;
        this.written = spell(value);
        this.view.dispatch({ changes: { from: this.from, to: this.to, insert: this.written }, userEvent: slideEvent });
        this.showValue();
    }

    // Ends that make no range are put back as they were.
    private setEnds(low: number, high: number): void {
        if (low < high && Number.isFinite(high - low)) {
            const step = Number(`1e${Math.floor(Math.log10((high - low) / leastSteps))}`);
            this.track.min = String(this.isWhole ? Math.floor(low) : low);
            this.track.max = String(high);
            this.track.step = String(this.isWhole ? 1 : step);
        }
        this.low.value = spell(Number(this.track.min));
        this.high.value = spell(Number(this.track.max));
        this.showValue();
    }

    private showValue(): void {
        this.track.value = String(this.value);
        this.readout.textContent = `${spell(Number(this.value.toPrecision(8)))} ${this.unit}`.trim();
        this.track.ariaValueText = this.readout.textContent;
    }
}

export class Sliders {
    private readonly section = byId("params");
    private readonly list = byId("sliders");
    private rows = new Map<string, SliderRow>();

    constructor(private readonly view: EditorView) {
        this.take([]);
    }

    /** Rows that stay keep their range, and the focus or the pointer's grip. */
    take(sliders: Slider[]): void {
        const old = this.rows;
        this.rows = new Map();
        for (const slider of sliders) {
            const row = old.get(slider.name) ?? new SliderRow(this.view, slider.name);
            row.take(slider);
            this.rows.set(slider.name, row);
        }
        const elements = [...this.rows.values()].map(({ row }) => row);
        if (elements.length !== this.list.children.length || elements.some((row, k) => row !== this.list.children[k])) {
            fill(this.list, ...elements);
        }
        this.section.hidden = sliders.length === 0;
    }

    follow(changes: ChangeDesc): void {
        for (const row of this.rows.values()) {
            row.follow(changes);
        }
    }
}
