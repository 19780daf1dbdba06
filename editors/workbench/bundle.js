// usage: node bundle.js FOLDER
// Installs what the page needs, if that is missing, and writes the page with all that it loads into FOLDER.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

// The linter and the browser tests' packages are left to .ci/run.
function install() {
    const needed = Object.entries(readJson("package-lock.json").packages).filter(([, entry]) => !entry.dev && !entry.optional);
    const isInstalled = ([folder, entry]) => {
        const manifest = path.join(folder, "package.json");
        return fs.existsSync(manifest) && readJson(manifest).version === entry.version;
    };
    if (!needed.every(isInstalled)) {
        execSync("npm ci --omit=dev --prefer-offline --no-audit --no-fund --loglevel=error", { stdio: "inherit" });
    }
}

// Every browser that runs the page reads WOFF2, so KaTeX's other two formats are left out.
const onlyWoff2 = {
    name: "only-woff2",
    setup(build) {
        build.onLoad({ filter: /katex\.css$/ }, (file) => ({
            contents: fs.readFileSync(file.path, "utf8").replace(/,\s*url\([^)]*\.(woff|ttf)\)\s*format\([^)]*\)/g, ""),
            loader: "css",
        }));
    },
};

function licences(inputs) {
    const folders = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
    const notices = [...folders].sort().map((folder) => {
        const { name, version } = readJson(path.join(folder, "package.json"));
        const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
        return `${name} ${version}\n\n${fs.readFileSync(path.join(folder, licence), "utf8").trim()}\n`;
    });
    const fonts = fs.readFileSync("src/font-licence.txt", "utf8");
    return ["The page of exprsolve workbench contains these works.\n", ...notices, fonts].join(`\n${"-".repeat(80)}\n\n`);
}

async function bundle(folder) {
    const esbuild = await import("esbuild");
    fs.rmSync(folder, { recursive: true, force: true });
    const { metafile } = await esbuild.build({
        entryPoints: ["src/main.ts", "src/page.css"],
        outdir: folder,
        bundle: true,
        minify: true,
        format: "esm",
        target: "es2022",
        loader: { ".woff2": "file" },
        assetNames: "[name]",
        legalComments: "none",
        metafile: true,
        logLevel: "error",
        plugins: [onlyWoff2],
    });
    fs.writeFileSync(path.join(folder, "licences.txt"), licences(Object.keys(metafile.inputs)));

    // The page comes last, since its date tells the build that the bundle is whole and current.
    for (const file of ["icon.svg", "index.html"]) {
        fs.writeFileSync(path.join(folder, file), fs.readFileSync(path.join("src", file)));
    }
}

try {
    install();
    await bundle(path.resolve(process.argv[2]));
} catch (error) {
    console.error(`error: could not build the workbench's page: ${error.message}`);
    console.error("If packages are missing, check that npm reaches its registry, delete editors/workbench/node_modules, and build again.");
    process.exitCode = 1;
}
