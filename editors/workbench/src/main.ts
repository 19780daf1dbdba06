// Opens the first model, and connects the header's buttons and keys.

import { byId, messageOf, showBanner } from "./dom";
import { type Offer, pickModel } from "./files/dialogs";
import { OpenDocument, type Saved } from "./files/document";
import { draftedSources, keyOf, nameOf, readDraft, type Source, sourceNamed } from "./files/drafts";

// It has sliders, a proof, three roots, curves and folds, and takes milliseconds.
const firstExample: Source = { kind: "example", path: "chemistry/reactor.nle" };

let current: OpenDocument | undefined;
let isBusy = false;

/** Runs one command at a time, and reports its failure. */
async function run(command: () => Promise<unknown>): Promise<void> {
    if (isBusy) {
        return;
    }
    isBusy = true;
    await command().catch((problem) => showBanner(messageOf(problem)));
    isBusy = false;
}

async function open(source?: Source): Promise<void> {
    if (!source || (current?.isKept === false && !confirm("This browser cannot keep the unsaved text. Leave it?"))) {
        return;
    }
    current = await OpenDocument.open(source, current);
    history.replaceState(null, "", `#${encodeURI(nameOf(source))}`);
    current.focus();
}

/** What was open before a reload; else the file on the command line, the latest unsaved text, or an example. */
async function openFirst(): Promise<void> {
    const path = document.body.dataset.file;
    try {
        await open(sourceNamed(decodeURI(location.hash.slice(1))) ?? (path ? { kind: "file", path } : draftedSources()[0]) ?? firstExample);
    } catch (problem) {
        await open(firstExample);
        throw problem;
    }
}

function openNew(): Promise<void> {
    let source: Source = { kind: "new", path: "untitled.nle" };
    for (let number = 2; readDraft(source); number++) {
        source = { kind: "new", path: `untitled-${number}.nle` };
    }
    return open(source);
}

async function openFile({ connection }: OpenDocument): Promise<void> {
    const files = (await connection.ask("files", {})).map((path): Source => ({ kind: "file", path }));
    const offer = (source: Source, group: string, detail = ""): Offer => ({ source, group, name: source.path, detail });
    const firstLineOf = (source: Source) => readDraft(source)?.text.match(/\S.{0,79}/)?.[0];
    const drafts = draftedSources().map((source) => offer(source, "Unsaved", firstLineOf(source)));
    await open(await pickModel("Open", [...drafts, ...files.map((source) => offer(source, "In this folder"))]));
}

async function openExample({ connection }: OpenDocument): Promise<void> {
    const offers = (await connection.ask("examples", {})).map(({ path, summary }): Offer => {
        const [group = "", name = ""] = path.replace(/\.nle$/, "").split("/");
        return { source: { kind: "example", path }, group, name: name.replaceAll("-", " "), detail: summary };
    });
    await open(await pickModel("Examples", offers));
}

async function afterSave(saved?: Saved): Promise<void> {
    await open(saved?.source);
    if (saved?.note) {
        showBanner(`Saved. ${saved.note}`);
    }
}

const commands: Record<string, (model: OpenDocument) => Promise<unknown>> = {
    new: openNew,
    open: openFile,
    examples: openExample,
    revert: (model) => model.revert().then(() => model.focus()),
    save: (model) => model.save().then(afterSave),
    "save-as": (model) => model.saveAs().then(afterSave),
};
for (const [id, command] of Object.entries(commands)) {
    byId(id).onclick = () => run(async () => current && command(current));
}

const shortcuts: Record<string, string> = { s: "save", "Shift+s": "save-as", o: "open" };
addEventListener("keydown", (event) => {
    const id = shortcuts[(event.shiftKey ? "Shift+" : "") + event.key?.toLowerCase()];
    if (id && (event.ctrlKey || event.metaKey) && !event.altKey) {
        event.preventDefault();
        byId(id).click();
    }
});

// A failure of these two is no news: the next save meets it too, and reports it.
addEventListener("focus", () => current?.followDisk().catch(() => {}));
addEventListener("storage", (event) => current && event.key === keyOf(current.source) && current.followOtherTab().catch(() => {}));
addEventListener("beforeunload", (event) => current?.isKept === false && event.preventDefault());

run(openFirst);
