// A string only ever enters the page as a text node or as an attribute's value, so no name, label or cell can become markup.

export type Content = Node | string | false | null | undefined;

const present = (contents: Content[]) => contents.filter((content): content is Node | string => Boolean(content));

export function element<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    attributes: Record<string, string> = {},
    ...contents: Content[]
) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        made.setAttribute(name, value);
    }
    made.append(...present(contents));
    return made;
}

export function button(label: Content, action: () => unknown, attributes: Record<string, string> = {}): HTMLButtonElement {
    const made = element("button", { type: "button", ...attributes }, label);
    made.onclick = action;
    return made;
}

export function fill(parent: Element, ...contents: Content[]): void {
    parent.replaceChildren(...present(contents));
}

/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
    return document.getElementById(id) as Kind;
}

export function remark(text: string): HTMLElement {
    return element("p", { class: "faint" }, text);
}

/** Marks a section as not belonging to the present text. Its result is then dimmed and labelled, and cannot be downloaded. */
export function markStale(section: HTMLElement, isStale: boolean): void {
    section.classList.toggle("stale", isStale);
    for (const link of section.querySelectorAll<HTMLButtonElement>("[id$=-csv], [id$=-svg]")) {
        link.disabled = isStale;
    }
}

export function download(name: string, text: string, type: string): void {
    const address = URL.createObjectURL(new Blob([text], { type }));
    element("a", { href: address, download: name }).click();

    // The browser may still be asking where to put it.
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Says something across the top of the page, until it is dismissed or replaced. */
export function showBanner(message: string, ...actions: HTMLElement[]): void {
    fill(byId("banner"), element("p", {}, message), ...actions, button("Dismiss", hideBanner));
}

export function hideBanner(): void {
    fill(byId("banner"));
}

export function messageOf(problem: unknown): string {
    return (problem as { message?: string }).message ?? String(problem);
}
