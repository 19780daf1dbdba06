// The built tool as a process in a folder of its own, and Chromium on its page.

import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { type Browser, chromium, type Page } from "playwright-core";

const tool = path.resolve("../../src/ExprSolve.Cli/bin/Debug/net10.0/ExprSolve.Cli.dll");

// Only a failing test waits this long, in milliseconds.
const patience = 60_000;

/** A name that leads the tests' browser to loopback. */
export const reboundName = "rebound.invalid";

export class Server {
    private constructor(
        private readonly process: ChildProcess,
        readonly address: string,
    ) {}

    static async start(folder: string, ...args: string[]): Promise<Server> {
        const process = spawn("dotnet", [tool, "workbench", "--no-open", ...args], { cwd: folder, stdio: ["ignore", "pipe", "ignore"] });
        for await (const address of readline.createInterface(process.stdout)) {
            return new Server(process, address);
        }
        throw new Error(`${tool} printed no address. Run dotnet build first.`);
    }

    /** Gives the exit code. */
    async stop(signal: NodeJS.Signals): Promise<number | null> {
        if (this.process.kill(signal)) {
            await once(this.process, "exit");
        }
        return this.process.exitCode;
    }
}

/** The one that CHROMIUM names, or else the one on the PATH. */
export function launchBrowser(): Promise<Browser> {
    const places = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "chromium"));
    const executablePath = process.env.CHROMIUM ?? places.find(fs.existsSync);
    assert(executablePath, "Install Chromium, or name it in CHROMIUM.");
    const rebinding = [`--host-resolver-rules=MAP ${reboundName} 127.0.0.1`, "--no-proxy-server"];
    return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", ...rebinding] });
}

/** What a person does on the page and sees there. */
export class User {
    /** Script errors, breaches of the Content-Security-Policy, and requests to anywhere but the server. */
    readonly faults: string[] = [];

    constructor(readonly page: Page) {
        page.setDefaultTimeout(patience);
        page.on("pageerror", (error) => this.faults.push(error.message));
        page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
        page.on("request", (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || this.faults.push(request.url()));
    }

    get editor() {
        return this.page.getByRole("textbox", { name: "Model" });
    }

    async text(): Promise<string> {
        return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
    }

    async replaceText(text: string): Promise<void> {
        await this.editor.press("ControlOrMeta+a");
        await this.page.keyboard.insertText(text);
    }

    /** Presses a button, in the dialog if there is one. */
    async press(name: string): Promise<void> {
        const dialog = this.page.getByRole("dialog");
        await ((await dialog.count()) > 0 ? dialog : this.page).getByRole("button", { name, exact: true }).click();
    }

    openTab(name: string): Promise<void> {
        return this.page.getByRole("tab", { name }).click();
    }

    /** Waits until a part of the page shows a text, and is not marked as out of date. */
    sees(selector: string, text: string | RegExp): Promise<void> {
        return this.page.locator(`${selector}:not(.stale)`, { hasText: text }).first().waitFor();
    }

    seesPlot(summary: string): Promise<void> {
        return this.page.locator("#plot:not(.stale)").getByAltText(summary).waitFor();
    }

    async saveAs(name: string): Promise<void> {
        await this.press("Save as");
        await this.page.getByRole("dialog").getByRole("textbox").fill(name);
        await this.page.keyboard.press("Enter");
    }

    async download(name: string): Promise<string> {
        const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
        return fs.readFileSync(await download.path(), "utf8");
    }
}
