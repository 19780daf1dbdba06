import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const pathSetting = "exprsolve.path";

let client: LanguageClient | undefined;

// Restarts follow one another, so that two quick ones cannot leave two servers.
let lastRestart = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
    const files = workspace.createFileSystemWatcher("**/*.{nle,csv,tsv,txt,dat,xlsx}");

    async function start(): Promise<void> {
        const command = workspace.getConfiguration().get<string>(pathSetting) || "exprsolve";
        const options = { documentSelector: [{ language: "nle" }], synchronize: { fileEvents: files } };
        client = new LanguageClient("exprsolve", "ExprSolve", { command, args: ["lsp"] }, options);
        await client.start().catch(() => void offerSetting(command));
    }

    function restart(): Promise<void> {
        lastRestart = lastRestart.then(deactivate).then(start);
        return lastRestart;
    }

    context.subscriptions.push(
        files,
        commands.registerCommand("exprsolve.restart", restart),
        workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(pathSetting) && restart()),
    );
    return restart();
}

export async function deactivate(): Promise<void> {
    const stopping = client;
    client = undefined;

    // A client whose server never started, or has died, refuses to stop, and has nothing left to stop.
    await stopping?.dispose().catch(() => undefined);
}

async function offerSetting(command: string): Promise<void> {
    const message = `"${command} lsp" could not be started. Install the exprsolve tool, or give its full path in the settings.`;
    if (await window.showErrorMessage(message, "Open Settings")) {
        await commands.executeCommand("workbench.action.openSettings", pathSetting);
    }
}
