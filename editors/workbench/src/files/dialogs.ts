import { button, type Content, element, fill, remark } from "../dom";
import type { Source } from "./drafts";

/** Shows a modal dialog until `build`'s controls close it with a value. Escape and Cancel give nothing. */
function ask<Value>(title: string, build: (close: (value?: Value) => void) => Content[], style = ""): Promise<Value | undefined> {
    return new Promise((resolve) => {
        const dialog = element("dialog", { "aria-label": title, class: style });
        const close = (value?: Value) => {
            dialog.close();
            dialog.remove();
            resolve(value);
        };
        dialog.onclose = () => close();
        fill(dialog, element("h2", {}, title), ...build(close));
        document.body.append(dialog);
        dialog.showModal();
    });
}

const actions = (...buttons: HTMLElement[]) => element("div", { class: "actions" }, ...buttons);

/** The focus starts on Cancel, since a choice may replace something. */
export function choose<Choice extends string>(title: string, message: string, choices: Choice[]): Promise<Choice | undefined> {
    return ask<Choice>(title, (close) => [
        element("p", {}, message),
        actions(
            button("Cancel", () => close()),
            ...choices.map((choice) => button(choice, () => close(choice))),
        ),
    ]);
}

export function askPath(suggestion: string): Promise<string | undefined> {
    return ask<string>("Save as", (close) => {
        const name = element("input", { value: suggestion, required: "", pattern: ".*\\S.*", spellcheck: "false" });
        const form = element(
            "form",
            {},
            element("label", {}, `A path in ${document.body.dataset.folder}`, name),
            actions(
                button("Cancel", () => close()),
                element("button", { class: "primary" }, "Save"),
            ),
        );
        name.onfocus = () => name.setSelectionRange(name.value.lastIndexOf("/") + 1, name.value.replace(/\.nle$/i, "").length);
        form.onsubmit = (event) => {
            event.preventDefault();
            close(name.value.trim().replace(/(\.nle)?$/i, (ending) => ending || ".nle"));
        };
        return [form];
    });
}

export interface Offer {
    source: Source;
    group: string;
    name: string;
    detail: string;
}

/** Offers models in groups, under a field that filters them. Enter there takes the first that is left. */
export function pickModel(title: string, offers: Offer[]): Promise<Source | undefined> {
    const build = (close: (source?: Source) => void) => {
        const filter = element("input", { type: "text", placeholder: "Filter", "aria-label": "Filter" });
        const list = element("div", { class: "offers" });
        const card = ({ source, name, detail }: Offer) => {
            const made = button(element("strong", {}, name), () => close(source));
            made.append(element("span", { class: "faint" }, detail));
            return made;
        };
        const show = () => {
            const wanted = filter.value.toLowerCase();
            const kept = offers.filter((offer) => `${offer.group} ${offer.name} ${offer.detail}`.toLowerCase().includes(wanted));
            const rows = kept.flatMap((offer, k) => [offer.group !== kept[k - 1]?.group && element("h3", {}, offer.group), card(offer)]);
            fill(list, ...rows, kept.length === 0 && remark(offers.length > 0 ? "Nothing matches." : "This folder has no .nle files yet."));
        };
        filter.oninput = show;
        filter.onkeydown = (event) => {
            if (event.key === "Enter") {
                event.preventDefault();
                list.querySelector("button")?.click();
            }
        };
        show();
        return [filter, list, actions(button("Cancel", () => close()))];
    };
    return ask<Source>(title, build, "wide");
}
