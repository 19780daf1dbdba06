import { byId, fill } from "../dom";
import type { ModelFacts, PlotChoice, Slider } from "../protocol";
import { spell, tidy } from "./numbers";

// As many panels as fit a picture at a readable size.
const mostPanels = 3;

/** The controls that choose a plot. They offer only what the model allows, and keep the user's choices while it still does. */
export class PlotForm {
    private readonly form = byId<HTMLFormElement>("plot-form");
    private readonly kind = byId<HTMLSelectElement>("plot-kind");
    private readonly show = byId<HTMLSelectElement>("plot-show");
    private readonly parameter = byId<HTMLSelectElement>("plot-parameter");
    private readonly from = byId<HTMLInputElement>("plot-from");
    private readonly to = byId<HTMLInputElement>("plot-to");
    private model: ModelFacts = { sliders: [], quantities: [], unknowns: 0, isFit: false, hasObjective: false };
    private chosenKind = "";
    private rangeOwner = "";
    private isRangeChosen = false;

    constructor(onChange: () => void) {
        this.take(this.model);
        this.form.onsubmit = (event) => event.preventDefault();
        this.form.onchange = ({ target }) => {
            this.isRangeChosen ||= target === this.from || target === this.to;
            this.chosenKind = this.kind.value;
            this.take(this.model);
            onChange();
        };
    }

    /** Whether the plot varies a param, and so has rows. */
    get hasRange(): boolean {
        return this.kind.value === "sweep" || this.kind.value === "follow";
    }

    take(model: ModelFacts): void {
        this.model = model;
        const parameters = model.sliders.filter((slider) => !slider.isWhole);
        const canVary = parameters.length > 0 && model.quantities.length > 0;
        const kinds: [string, string, boolean][] = [
            ["fit", "Fit", model.isFit],
            ["curves", "Curves and roots", !model.isFit && (model.unknowns === 1 || model.unknowns === 2)],
            ["sweep", "Sweep", canVary],
            ["follow", "Folds", canVary && !model.isFit && !model.hasObjective],
        ];
        const quantities = model.quantities.map((name) => new Option(name, name));
        offer(
            this.kind,
            kinds.filter(([, , isAllowed]) => isAllowed).map(([value, label]) => new Option(label, value)),
            this.chosenKind,
        );
        offer(this.show, model.unknowns <= mostPanels ? [new Option("the unknowns", ""), ...quantities] : quantities);
        offer(
            this.parameter,
            parameters.map(({ name, heading }) => new Option(heading, name)),
        );
        this.fitRange(parameters.find(({ name }) => name === this.parameter.value));
        this.kind.hidden = this.kind.length === 0;
        byId("plot-range").hidden = !this.hasRange;
    }

    /** What to draw, or else why there is nothing to. */
    read(title: string): PlotChoice | string {
        if (this.kind.length === 0) {
            return "A plot needs one or two unknowns, a fit, or a param to vary.";
        }
        if (!this.hasRange) {
            return { kind: this.kind.value, title };
        }
        const range = { from: this.from.valueAsNumber, to: this.to.valueAsNumber };
        return Math.abs(range.to - range.from) > 0
            ? { kind: this.kind.value, title, parameter: this.parameter.value, show: this.show.value || undefined, ...range }
            : "Give the range two different ends.";
    }

    /** Another param or unit gets a new range. So does a value outside it, unless the user has chosen its ends. */
    private fitRange(parameter?: Slider): void {
        const owner = parameter?.heading ?? "";
        const value = parameter?.ownValue ?? 0;
        const isInside = this.from.valueAsNumber <= value && value <= this.to.valueAsNumber;
        if (owner === this.rangeOwner && (isInside || this.isRangeChosen)) {
            return;
        }
        const reach = Math.abs(value) / 2 || 1;
        this.from.value = spell(tidy(value - reach));
        this.to.value = spell(tidy(value + reach));
        this.rangeOwner = owner;
        this.isRangeChosen = false;
    }
}

// The list is left alone if it is the same, since it may be open.
function offer(select: HTMLSelectElement, options: HTMLOptionElement[], wanted = select.value): void {
    if (options.length !== select.length || options.some((option, k) => option.text !== select.options[k]?.text)) {
        fill(select, ...options);
        select.selectedIndex = Math.max(
            0,
            options.findIndex((option) => option.value === wanted),
        );
    }
}
