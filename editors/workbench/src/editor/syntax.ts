import { StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";
import grammar from "../../../../grammar/nle.tmLanguage.json";

// The colours that need no server come from the TextMate grammar. The first scope that fits gives CodeMirror's name for a token.
const tokenOfScope = Object.entries({
    comment: "comment",
    string: "string",
    constant: "number",
    "keyword.operator": "operator",
    keyword: "keyword",
    storage: "keyword",
    "entity.name.tag": "labelName",
    "support.type": "typeName",
});

// Only new browsers know the group (?i:…).
const sticky = (pattern: string) => new RegExp(pattern.replaceAll("(?i:", "(?:"), pattern.includes("(?i:") ? "uyi" : "uy");

const rules = grammar.patterns.map((rule) => ({
    token: tokenOfScope.find(([scope]) => rule.name.startsWith(scope))?.[1] ?? null,
    begin: sticky(rule.match ?? rule.begin ?? ""),
    end: rule.end === undefined ? undefined : sticky(`.*?${rule.end}`),
}));

interface State {
    /** The rule that has begun and not ended, such as a block comment. */
    inside?: (typeof rules)[number];
}

// The stream's own match would hide the start of the line from a lookbehind.
function take(stream: StringStream, pattern: RegExp): boolean {
    pattern.lastIndex = stream.pos;
    const length = pattern.exec(stream.string)?.[0].length ?? 0;
    stream.pos += length;
    return length > 0;
}

function token(stream: StringStream, state: State): string | null {
    const { inside } = state;
    if (inside?.end) {
        if (take(stream, inside.end)) {
            state.inside = undefined;
        } else {
            stream.skipToEnd();
        }
        return inside.token;
    }
    const rule = rules.find((candidate) => take(stream, candidate.begin));
    if (!rule) {
        stream.next();
    }
    state.inside = rule;
    return rule?.token ?? null;
}

export const syntax = [
    StreamLanguage.define<State>({ name: "nle", startState: () => ({}), token, languageData: { commentTokens: { line: "#" } } }),
    syntaxHighlighting(classHighlighter),
];
