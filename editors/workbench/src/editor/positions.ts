import type { Text } from "@codemirror/state";
import type { Position, Range } from "vscode-languageserver-protocol";

export function offsetOf(text: Text, position: Position): number {
    if (position.line >= text.lines) {
        return text.length;
    }
    const line = text.line(position.line + 1);
    return Math.min(line.from + position.character, line.to);
}

export function offsetsOf(text: Text, range: Range): { from: number; to: number } {
    return { from: offsetOf(text, range.start), to: offsetOf(text, range.end) };
}

export function wholeRange(text: Text): Range {
    return { start: { line: 0, character: 0 }, end: { line: text.lines - 1, character: text.line(text.lines).length } };
}
