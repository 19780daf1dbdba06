import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { after, afterEach, test } from "node:test";
import { launchBrowser, reboundName, Server, User } from "./harness";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "exprsolve-"));
const write = (name: string, text: string) => fs.writeFileSync(path.join(folder, name), text);
const read = (name: string) => fs.readFileSync(path.join(folder, name), "utf8");
const browser = await launchBrowser();
const profile = await browser.newContext({ viewport: { width: 1300, height: 900 } });
let server = await Server.start(folder);
const user = new User(await profile.newPage());
const { page } = user;

afterEach(() => assert.deepEqual(user.faults.splice(0), []));
after(async () => {
    await browser.close();
    await server.stop("SIGKILL");
    fs.rmSync(folder, { recursive: true });
});

async function openFile(name: string, text: string): Promise<void> {
    write(name, text);
    await user.press("Open");
    await page.getByRole("dialog").getByLabel("Filter").fill(name);
    await page.keyboard.press("Enter");
    await user.sees("h1", name);
}

test("a newcomer sees an example solved and drawn", async () => {
    await page.goto(server.address);
    await user.sees("#answer", /Solved.*proved/);
    await user.seesPlot("3 roots in this window");
});

test("an error shows at its line, and its fix brings the answer", async () => {
    await user.press("New");
    await user.sees("h1", "untitled.nle");
    await user.editor.pressSequentially("x >= 0; x^2 = sqr(16) ");
    await user.sees("#problems", /Error on line 1.*sqr/);
    assert.equal(await page.locator(".cm-lintRange-error").first().textContent(), "sqr");
    await page.locator("#problems").getByRole("button", { name: /sqrt/ }).click();
    await user.sees("#answer", /Solved.*x2$/m);
    assert.equal(await user.text(), "x >= 0; x^2 = sqrt(16) ");
    await user.seesPlot("1 root");
    assert.equal(await user.download("Download the answer as CSV"), "name,value\nx,2\n");
});

test("the editor completes, shows values, and renames, but never half of a name's uses", async () => {
    write("part.nle", "param shared = 3");
    await openFile("names.nle", 'include "part.nle"\nvar depth\nshared*2 = ');
    await user.editor.press("ControlOrMeta+End");
    await user.editor.pressSequentially("dep");
    await page.getByRole("option", { name: "depth" }).click();
    await page.locator('.inlay[data-label="depth = 6"]').waitFor();
    await page.locator(".sem-variable").first().hover();
    await user.sees(".cm-lsp-hover-tooltip", /^var depth/);

    for (const key of ["End", "Home"]) {
        await user.editor.press(key);
        await user.editor.press("F2");
        await page.getByLabel("New name").fill(`at${key}`);
        await page.keyboard.press("Enter");
        await (key === "End" ? user.sees("#answer", "atEnd6") : user.sees(".cm-lsp-message", "also in another file"));
    }
    assert.equal(await user.text(), 'include "part.nle"\nvar atEnd\nshared*2 = atEnd');
});

test("a value that is shown in the editor never becomes part of the text", async () => {
    await openFile("over.nle", "a = 1\n2*b = a");
    await page.locator('.inlay[data-label="b = 0.5"]').waitFor();
    await user.replaceText("a = 3\n2*b = a");
    await user.sees("#answer", "b1.5");
    assert.equal(await user.text(), "a = 3\n2*b = a");
});

test("an answer is marked out of date from the edit on, for as long as the text is broken", async () => {
    await openFile("stale.nle", "2*x = 6");
    await user.sees("#answer", "x3");
    await user.editor.press("End");
    await user.editor.press("+");
    assert.equal(await page.locator("#answer.stale").count(), 1);
    await user.sees("#problems", "Error on line 1");
    await page.locator("#answer").getByText("out of date", { exact: true }).waitFor();
    assert(await page.locator("#answer-csv").isDisabled());
    await user.editor.press("2");
    await user.sees("#answer", "x4");
});

test("a table that changes on disk is fitted again", async () => {
    write("line.csv", "t,y\n1,2\n2,4\n3,6.1\n");
    await openFile("line.nle", 'data d = "line.csv"\nd.y ~ k*d.t');
    await user.sees("#answer", /Fitted.*k2\.02142857/);
    await user.seesPlot("k = 2.0214");
    write("line.csv", "t,y\n1,3\n2,6\n3,9.14\n");
    await user.sees("#answer", /Fitted.*k3\.03/);
});

test("an explanation leads to its line", async () => {
    await openFile("clash.nle", "y = 1\nx^2 + y = 0");
    await user.sees("#answer", /no solution/i);
    await page.locator("#answer").getByRole("button", { name: "line 2" }).first().click();
    assert.match(await page.evaluate(() => String(getSelection())), /x\^2/);
});

test("a slider rewrites its param and solves again, by key and by pointer", async () => {
    await openFile("slide.nle", "param a = 4 # side\n2*x = a");
    await user.sees("#answer", "x2");
    const slider = page.getByRole("slider", { name: "a" });
    await slider.press("ArrowRight");
    await user.sees("#answer", "x2.005");
    assert.equal(await user.text(), "param a = 4.01 # side\n2*x = a");

    await slider.hover();
    await page.mouse.down();
    await page.mouse.move(1200, 0, { steps: 8 });
    await user.sees("#answer", /x4$/m);
    await page.mouse.up();
    assert.equal(await user.text(), "param a = 8 # side\n2*x = a");
});

test("a slider shows no value that the text has lost, and a sweep's range follows its param", async () => {
    await openFile("range.nle", "param P = 2 [bar]\nvar x[1..14] [bar]; x = P");
    await user.sees("#answer", "The table has 14 rows");
    await user.sees(".readout", "2 bar");
    assert.equal(await page.locator("#plot-to").inputValue(), "3");
    await user.replaceText("x = +*");
    await user.sees(".readout", "…");
    await user.replaceText("param P = 2000 [psi]\nx = P");
    await user.sees(".readout", "2000 psi");
    assert.equal(await page.locator("#plot-to").inputValue(), "3000");
});

test("sweeps and folds are drawn, and download as SVG and CSV", async () => {
    await openFile("fold.nle", "param p = 0\nx^3 - x = p");
    await user.seesPlot("3 roots");
    await page.getByLabel("Kind of plot").selectOption("Sweep");
    await user.seesPlot("101 rows solved");
    assert.match(await user.download("Download the plot's rows as CSV"), /^p,x,status,jump\n-1,-1\.3247179572/);
    await page.getByLabel("Kind of plot").selectOption("Folds");
    await user.seesPlot("2 folds");

    // 2/(3·√3)
    await user.sees("#plot", "A fold at p = 0.3849001795");
    assert.match(await user.download("Download the plot as SVG"), /<svg.*>fold\.nle/s);
});

test("all roots come at a click, and a long search can be stopped", async () => {
    await openFile("roots.nle", "x^2 = 4");
    await user.openTab("All roots");
    await user.press("Find all roots");
    await user.sees("#roots", "Complete: 2 roots, all proved");
    assert.equal(await user.download("Download what was found as CSV"), "x,proved\n-2,1\n2,1\n");

    await user.replaceText("var x[1..30] in [-9, 9] start 0\nfor i in 1..30 { sum(j in 1..30, sin(i*j*x[j] + x[i])) = x[i] }");
    await page.locator("#roots.stale").waitFor();
    await user.press("Find all roots");
    await user.sees("#roots-status", "% searched");
    await user.press("Stop");
    await user.sees("#roots", /Incomplete.*The search was stopped.*run exprsolve roots/);
});

test("equations are typeset, and the tabs work from the keyboard", async () => {
    await openFile("typeset.nle", "balance: alpha/2 = sqrt(x1)\nx1 = 9");
    await user.seesPlot("1 root");
    await page.getByRole("tab", { name: "Plot" }).press("ArrowLeft");
    await user.sees("#equations", "balance");
    assert.equal(await page.locator("#equations annotation").first().textContent(), "\\displaystyle \\frac{\\alpha}{2} = \\sqrt{x_{1}}");
    assert.equal(await page.locator("#equations mfrac").count(), 1);
});

test("markup in a file's name, a header or a message stays text", async () => {
    const markup = "<img src=x onerror=alert(1)>\\href{y}{z}";
    write("markup.csv", `t,${markup}\n1,2\n2,4\n3,6.1\n`);
    await openFile("<b>.nle", `data d = "markup.csv"\nd."${markup}" ~ k*d.t`);
    await user.seesPlot("k = 2.0214");
    assert.match(await user.download("Download the plot as SVG"), /&lt;img src=x/);
    await page.locator(".sem-struct").first().hover();
    await user.sees(".cm-lsp-hover-tooltip", "markup.csv");
    assert.equal(await page.locator("img[src=x]").count(), 0);
    await user.openTab("Equations");
    await user.sees("#equations .katex-html", /<img\ssrc=x\sonerror=alert\(1\)>\\href\{y\}\{z\}/);
    await user.replaceText('data d = "markup.csv"\nd.missing ~ k*d.t');
    await user.sees("#problems", "<img src=x");
    assert.equal(await page.locator("img[src=x], b, a[href=y]").count(), 0);
});

test("a save keeps the line ends, and asks before it replaces a change on disk", async () => {
    await openFile("save.nle", "x = 1\r\ny = 2\r\n");
    await user.replaceText("x = 1\ny = 3\n");
    await user.sees("#state", "unsaved");
    await page.keyboard.press("ControlOrMeta+s");
    await user.sees("#state", /^saved/);
    assert.equal(read("save.nle"), "x = 1\r\ny = 3\r\n");

    await user.replaceText("mine = 1");
    write("save.nle", "theirs = 1");
    await user.press("Save");
    await user.sees("dialog", "changed on disk");
    await user.press("Cancel");
    assert.equal(read("save.nle"), "theirs = 1");
    await user.press("Save");
    await user.sees("dialog", "changed on disk");
    await user.press("Overwrite it");
    await user.sees("#state", /^saved/);
    assert.equal(read("save.nle"), "mine = 1");
});

test("an example is saved with its table, but not outside the folder", async () => {
    await user.press("Examples");
    await page.getByRole("button", { name: /^enzyme/ }).click();
    await user.sees("#answer", /Fitted.*Km2\.04136/);
    for (const name of ["../escaped", "kinetics"]) {
        await user.saveAs(name);
        await user.sees("#banner", name === "kinetics" ? "enzyme.csv is beside it" : "is not a path inside");
    }
    await user.sees("h1", "kinetics.nle");
    await user.sees("#answer", /Fitted.*Km2\.04136/);
    assert(!fs.existsSync(path.join(folder, "../escaped.nle")));
});

test("a second tab follows the first, so neither loses the other's text", async () => {
    await openFile("tabs.nle", "x = 1");
    const other = new User(await profile.newPage());
    await other.page.goto(page.url());
    await other.replaceText("x = 77");
    await user.sees("#answer", "x77");
    await other.page.close();
});

test("typing that follows a save is kept while a second tab is still reading the file", async () => {
    await openFile("race.nle", "x = 1");
    const other = new User(await profile.newPage());
    let delay = Promise.resolve();
    let onRead = () => {};
    await other.page.routeWebSocket(/folder$/, (socket) => {
        const real = socket.connectToServer();
        socket.onMessage((message) => {
            if (message.includes("workbench/read")) {
                onRead();
            }
            delay.then(() => real.send(message));
        });
    });
    await other.page.goto(page.url());
    await user.replaceText("x = 2");
    await other.sees("#answer", "x2");

    let resume = () => {};
    delay = new Promise((resolve) => {
        resume = resolve;
    });
    const reading = new Promise<void>((resolve) => {
        onRead = resolve;
    });
    await user.press("Save");
    await reading;
    await user.replaceText("x = 3");
    await other.sees(".cm-line", "x = 3");
    resume();
    await other.sees("#answer", "x3");
    assert.deepEqual([await user.text(), await other.text(), read("race.nle")], ["x = 3", "x = 3", "x = 2"]);
    await other.page.close();
});

test("Save as asks before it discards another model's unsaved text", async () => {
    await openFile("target.nle", "x = 1");
    await user.replaceText("precious = 5");
    fs.rmSync(path.join(folder, "target.nle"));
    await openFile("source.nle", "y = 2");
    await user.saveAs("./target");
    await user.sees("dialog", "target.nle has unsaved text");
    await user.press("Cancel");
    await user.press("Open");
    await page.getByRole("button", { name: "target.nle" }).click();
    await user.sees("#answer", "precious5");
});

test("the text of a file that is deleted becomes unsaved text", async () => {
    await openFile("gone.nle", "x = 13");
    fs.rmSync(path.join(folder, "gone.nle"));
    await page.evaluate(() => dispatchEvent(new Event("focus")));
    await user.sees("#banner", "deleted or moved");
    await page.reload();
    await user.sees("#answer", "x13");
    await user.sees("#state", "unsaved");
});

test("a model that is too large is not said to have errors", async () => {
    await openFile("huge.nle", "var u[1..100000000]; u = 1");
    await user.sees("#answer", "too large");
});

test("a view that cannot be brought up to date says why", async () => {
    const other = new User(await profile.newPage());
    await other.page.routeWebSocket(/gallery$/, (socket) => {
        const real = socket.connectToServer();
        socket.onMessage((message) => {
            const { id, method } = JSON.parse(String(message));
            const failure = JSON.stringify({ jsonrpc: "2.0", id, error: { code: -32603, message: "Out of memory." } });
            return method === "workbench/outline" ? socket.send(failure) : real.send(message);
        });
    });
    await other.page.goto(`${server.address}#example/chemistry/enzyme.nle`);
    await other.sees("#equations", "Out of memory.");
    await other.page.close();
});

test("a wrong token, another host's name and another site's page are refused", async (context) => {
    const site = http.createServer((_, response) => response.end("Another site")).listen(0, "127.0.0.1");
    await once(site, "listening");
    const visitor = await profile.newPage();
    context.after(() => visitor.close().then(() => site.close()));
    const canConnect = (address: string) =>
        new Promise((resolve) => {
            const socket = new WebSocket(`${address.replace("http", "ws")}folder`);
            socket.onopen = () => resolve(true);
            socket.onerror = () => resolve(false);
        });

    assert.equal((await visitor.goto(server.address.replace(/\w+\/$/, `${"0".repeat(32)}/`)))?.status(), 403);
    assert.equal((await visitor.goto(server.address.replace("127.0.0.1", reboundName)))?.status(), 403);
    await visitor.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}/`);
    assert.equal(await visitor.evaluate(canConnect, server.address), false);
    assert.equal(await page.evaluate(canConnect, server.address), true);
});

test("unsaved text survives a reload, and a dead server", async () => {
    await openFile("draft.nle", "x = 1");
    await user.replaceText("x = 41");
    await page.reload();
    await user.sees("#answer", "x41");

    await server.stop("SIGKILL");
    await user.sees("#banner", "has stopped");
    await user.replaceText("x = 42");
    assert.equal(await page.locator("#answer.stale").count(), 1);
    await user.press("Save");
    await user.sees("#banner", "Not saved");
    assert.equal(await user.download("Download the text"), "x = 42");

    server = await Server.start(folder);
    await page.goto(server.address);
    await user.sees("#answer", "x42");
    await user.sees("h1", "draft.nle unsaved");
    assert.equal(read("draft.nle"), "x = 1");
    await user.press("Revert");
    await user.sees("#answer", /x1$/m);
});

test("Ctrl+C ends the server while a page is open", async () => {
    assert.equal(await server.stop("SIGINT"), 0);
    await user.sees("#banner", "has stopped");
});
