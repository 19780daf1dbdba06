// Unsaved text, kept in the browser at every edit so that it needs no server. The browser keeps it by port, and a folder keeps its port.

/** Which model: a file of the folder, an example, or a new one that has no file yet. */
export interface Source {
    kind: "file" | "example" | "new";
    path: string;
}

export interface Draft {
    text: string;

    /** That of the file which the text was made from, so that a later save can tell whether the file has changed. */
    stamp?: string;
}

// One port may serve several folders in turn.
const prefix = `${document.body.dataset.folder}\n`;

/** Such as `file/pumps/main.nle`. It follows the # in the page's address. */
export function nameOf({ kind, path }: Source): string {
    return `${kind}/${path}`;
}

export function sourceNamed(name: string): Source | undefined {
    const [, kind, path] = /^(file|example|new)\/(.+)$/s.exec(name) ?? [];
    return path === undefined ? undefined : { kind: kind as Source["kind"], path };
}

export function keyOf(source: Source): string {
    return prefix + nameOf(source);
}

// The storage may be full, or turned off.
function attempt<Result>(action: () => Result): Result | undefined {
    try {
        return action();
    } catch {
        return undefined;
    }
}

export function readDraft(source: Source): Draft | undefined {
    return attempt(() => JSON.parse(localStorage.getItem(keyOf(source)) ?? "null")) ?? undefined;
}

/** False if the browser would not take it. */
export function keepDraft(source: Source, draft: Draft): boolean {
    const keep = () => {
        localStorage.setItem(keyOf(source), JSON.stringify({ ...draft, time: Date.now() }));
        return true;
    };
    return attempt(keep) ?? false;
}

export function dropDraft(source: Source): void {
    attempt(() => localStorage.removeItem(keyOf(source)));
}

/** The models that have unsaved text, the latest first. */
export function draftedSources(): Source[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const sources = keys.flatMap((key) => (key.startsWith(prefix) && sourceNamed(key.slice(prefix.length))) || []);
    const timeOf = (source: Source) => (readDraft(source) as { time?: number } | undefined)?.time ?? 0;
    return sources.sort((a, b) => timeOf(b) - timeOf(a));
}
