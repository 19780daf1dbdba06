// usage: node install-antlr-ng.js VERSION FOLDER
// Installs beside FOLDER and renames into place, so that parallel builds never see half an installation.
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const version = process.argv[2];
const folder = path.resolve(process.argv[3]);
const runner = path.join(folder, "node_modules", "antlr-ng", "dist", "cli", "runner.js");
fs.mkdirSync(path.dirname(folder), { recursive: true });
const staging = fs.mkdtempSync(`${folder}-`);
try {
    fs.writeFileSync(path.join(staging, "package.json"), JSON.stringify({ private: true, dependencies: { "antlr-ng": version } }));
    execSync("npm install --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error", { cwd: staging, stdio: "inherit" });
    fs.renameSync(staging, folder);
} catch (error) {
    // The rename fails if another build got there first, which is as good.
    if (!fs.existsSync(runner)) {
        console.error(`error: could not install antlr-ng ${version} in ${folder}: ${error.message}`);
        console.error("Check that npm reaches its registry, delete that folder if it exists, and build again.");
        process.exitCode = 1;
    }
} finally {
    fs.rmSync(staging, { recursive: true, force: true });
}
