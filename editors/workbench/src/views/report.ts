// Lays out the reports of the command line, which the server sends as lines and tables.

import { button, element, remark } from "../dom";
import type { Answer, Explanation, ReportBlock, Site } from "../protocol";
import type { Session } from "../session";

// As many as the style sheet shows at once. Some systems hide the scroll bar.
const rowsInSight = 10;

export function renderBlock({ line, headings = [], rows = [] }: ReportBlock): HTMLElement {
    if (line) {
        return element("p", {}, ...line.map(({ text, tint }) => element("span", { class: tint }, text)));
    }
    const heading = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
    const body = rows.map(([name, ...cells]) =>
        element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell))),
    );
    const table = element("table", {}, headings.length > 0 && element("thead", {}, heading), element("tbody", {}, ...body));
    const count = rows.length > rowsInSight && remark(`The table has ${rows.length} rows, and scrolls.`);
    return element("div", {}, element("div", { class: "table" }, table), count);
}

/** The verdict, then the explanations, then the values. */
export function renderAnswer(answer: Answer, session: Session): HTMLElement[] {
    const blocks = answer.report.map(renderBlock);
    blocks[0]?.classList.add("verdict");
    if (answer.isProved) {
        blocks[0]?.append(element("span", { class: "badge" }, "interval proof"));
    }

    const values = answer.report.findIndex((block) => block.rows || block.isCaption);
    const lead = values < 0 ? blocks.length : values;
    blocks.splice(lead, 0, ...answer.explanations.map((explanation) => renderExplanation(explanation, session)));
    return blocks;
}

/** The first line, for a screen reader to announce. */
export function verdictOf(answer: Answer): string {
    return answer.report[0]?.line?.map((phrase) => phrase.text).join("") ?? answer.status;
}

function renderExplanation({ message, advice, isFault, sites }: Explanation, session: Session): HTMLElement {
    return element(
        "div",
        { class: `finding ${isFault ? "error" : "info"}` },
        element("p", {}, message),
        ...sites.map((site) => renderSite(site, session)),
        advice && element("p", { class: "faint" }, advice),
    );
}

function renderSite({ place, quote, remark: aside, from, length }: Site, session: Session): HTMLElement {
    const link = from === undefined ? element("span", {}, place) : button(place, () => session.reveal(from, length), { class: "link" });
    return element("p", { class: "site" }, link, element("code", {}, quote), aside && element("span", { class: "faint" }, aside));
}
