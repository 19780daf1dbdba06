// The server's colours for names, and its values beside them.

import { type ChangeDesc, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { InlayHint, SemanticTokens } from "vscode-languageserver-protocol";
import { element } from "../dom";
import type { Session } from "../session";
import { offsetOf, wholeRange } from "./positions";

function layer(afterEdit: (decorations: DecorationSet, changes: ChangeDesc) => DecorationSet) {
    const replace = StateEffect.define<DecorationSet>();
    const field = StateField.define<DecorationSet>({
        create: () => Decoration.none,
        update: (old, change) =>
            change.effects.find((effect) => effect.is(replace))?.value ?? (change.docChanged ? afterEdit(old, change.changes) : old),
        provide: (self) => EditorView.decorations.from(self),
    });
    return { field, replace };
}

// A colour may lag behind an edit, but a value must not.
const colours = layer((decorations, changes) => decorations.map(changes));
const values = layer(() => Decoration.none);

export const annotations = [colours.field, values.field];

class Value extends WidgetType {
    constructor(private readonly label: string) {
        super();
    }

    override eq(other: Value): boolean {
        return other.label === this.label;
    }

    // The style sheet draws the label. As a text node, the browser could merge it into an edit, and so into the model.
    toDOM(): HTMLElement {
        return element("span", { class: "inlay", "aria-hidden": "true", "data-label": this.label });
    }
}

export async function showValues(session: Session): Promise<void> {
    const { revision, view } = session;
    const hints = await session.query<InlayHint[]>("inlayHint", { range: wholeRange(view.state.doc) });
    if (revision !== session.revision) {
        return;
    }
    const widgets = (hints ?? []).map(({ label, position }) => {
        const widget = new Value(typeof label === "string" ? label : label.map((part) => part.value).join(""));
        return Decoration.widget({ widget, side: 1 }).range(offsetOf(view.state.doc, position));
    });
    view.dispatch({ effects: values.replace.of(Decoration.set(widgets, true)) });
}

export async function showColours(session: Session): Promise<void> {
    const tokens = await session.query<SemanticTokens>("semanticTokens/full");
    const legend = session.connection.serverCapabilities?.semanticTokensProvider?.legend;
    if (!tokens || !legend) {
        return;
    }

    // Each token is five numbers, and its place is counted from the token before.
    const marks = [];
    const position = { line: 0, character: 0 };
    for (let k = 0; k < tokens.data.length; k += 5) {
        const [lines = 0, characters = 0, length = 0, type = 0, modifiers = 0] = tokens.data.slice(k, k + 5);
        position.line += lines;
        position.character = characters + (lines === 0 ? position.character : 0);
        const names = [legend.tokenTypes[type], ...legend.tokenModifiers.filter((_, bit) => modifiers & (1 << bit))];
        const from = offsetOf(session.view.state.doc, position);
        marks.push(Decoration.mark({ class: names.map((name) => `sem-${name}`).join(" ") }).range(from, from + length));
    }
    session.view.dispatch({ effects: colours.replace.of(Decoration.set(marks, true)) });
}
