// The requests that the server takes beyond the Language Server Protocol. src/ExprSolve.Cli/Workbench describes each member.

/** A part of the text, in UTF-16 units. */
export interface Span {
    from: number;
    length: number;
}

export interface ReportBlock {
    line?: { text: string; tint: string }[];
    headings?: string[];
    rows?: string[][];
    isCaption: boolean;
}

export interface Site {
    place: string;
    quote: string;
    remark: string;
    from?: number;
    length: number;
}

export interface Explanation {
    message: string;
    advice: string;
    isFault: boolean;
    sites: Site[];
}

export interface Answer {
    status: string;
    isProved: boolean;
    report: ReportBlock[];
    explanations: Explanation[];
    csv?: string;
}

export interface Slider extends Span {
    name: string;
    value: number;
    unit: string;
    isWhole: boolean;
    heading: string;
    ownValue: number;
}

export interface Equation extends Span {
    label?: string;
    latex?: string;
}

export interface ModelFacts {
    sliders: Slider[];
    quantities: string[];
    unknowns: number;
    isFit: boolean;
    hasObjective: boolean;
}

export interface Outline {
    equations: Equation[];
    moreEquations: number;
    model?: ModelFacts;
}

export interface PlotChoice {
    kind: string;
    title: string;
    parameter?: string;
    from?: number;
    to?: number;
    show?: string;
}

export interface Plot {
    svg: string;
    summary: string;
    notes: ReportBlock[];
}

export interface StoredModel {
    uri: string;

    /** In the one spelling that the server gives it. */
    path: string;
    text: string;
    stamp?: string;
}

export interface SaveOutcome {
    isSaved: boolean;
    stamp: string;
    path: string;
    note: string;
}

/** Each request about files, with its parameters and its result. */
export interface FileRequests {
    files: [object, string[]];
    examples: [object, { path: string; summary: string }[]];
    read: [{ path: string; isExample: boolean }, StoredModel];
    save: [{ path: string; text: string; stamp?: string; example?: string }, SaveOutcome];
}

/** The same for those about the open model, which also take its `uri`. */
export interface ModelRequests {
    outline: [object, Outline];
    solve: [object, Answer | null];
    search: [object, Answer];
    plot: [PlotChoice, Plot];
    table: [PlotChoice, string];
}

export interface Progress {
    text: string;
    share?: number;
}

const contentModified = -32801;

/** Whether a request failed only because the model changed while it ran. */
export function wasOvertaken(problem: unknown): boolean {
    return (problem as { code?: number }).code === contentModified;
}
