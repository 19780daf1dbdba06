import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import {
    findReferencesKeymap,
    hoverTooltips,
    jumpToDefinitionKeymap,
    renameKeymap,
    serverCompletion,
    signatureHelp,
} from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import type { Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { annotations } from "./annotations";
import { syntax } from "./syntax";

// Left to the browser, typing over a selection that holds a value's widget can leave a line break in the widget's place.
const typingOverSelection = EditorView.domEventHandlers({
    beforeinput({ inputType, data }, view) {
        if (inputType !== "insertText" || data === null || view.state.selection.main.empty) {
            return false;
        }
        view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
        return true;
    },
});

/** What every model's editor has. Tab is left alone, so that it moves the focus on. */
export const editing: Extension = [
    EditorView.cspNonce.of(document.body.dataset.nonce ?? ""),
    EditorView.contentAttributes.of({ "aria-label": "Model" }),
    EditorView.lineWrapping,
    placeholder("Type an equation, such as x^2 + x = 1"),
    lineNumbers(),
    history(),
    drawSelection(),
    highlightActiveLine(),
    highlightSpecialChars(),
    bracketMatching(),
    syntax,
    annotations,
    typingOverSelection,

    // Most lines end in a name, so Enter starts a new line unless an arrow key has chosen a completion.
    autocompletion({ selectOnOpen: false }),
    serverCompletion(),
    hoverTooltips(),
    signatureHelp(),
    keymap.of([defaultKeymap, historyKeymap, searchKeymap, lintKeymap, renameKeymap, jumpToDefinitionKeymap, findReferencesKeymap].flat()),
];
