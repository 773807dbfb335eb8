// Finds each runtime's executable, and installs it first where that is possible.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { machine } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright";

const here = fileURLToPath(new URL(".", import.meta.url));

const NPM_EXECUTABLES = {
  "node-oldest": "node-oldest/bin/node",
  "node-current": "node-current/bin/node",
  bun: ".bin/bun",
  deno: ".bin/deno",
  workerd: ".bin/workerd",
};

/** Keeps an installer's chatter out of the benchmark's tables. */
const TO_STANDARD_ERROR = ["ignore", 2, 2];

/** Installs a folder's own packages, unless its lock file has been installed already. */
export function installPackages(folder) {
  const lock = readFileSync(join(folder, "package-lock.json"), "utf8");
  const stamp = join(folder, "node_modules", ".installed-lock");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
    console.error(`Installing the packages of ${folder}`);
    execFileSync("npm", ["ci"], { cwd: folder, stdio: TO_STANDARD_ERROR });
    writeFileSync(stamp, lock);
  }
  return join(folder, "node_modules");
}

/** The path of one of the runtimes that npm provides. */
export const npmExecutable = (name) => join(installPackages(here), NPM_EXECUTABLES[name]);

function onPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function installDebianPackages(packages) {
  if (process.getuid?.() !== 0 || !onPath("apt-get")) return;
  const options = {
    stdio: TO_STANDARD_ERROR,
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  };
  spawnSync("apt-get", ["update", "-qq"], options);
  spawnSync("apt-get", ["install", "-y", "-qq", ...packages], options);
}

function locate({ setting, find, packages, download = () => {} }) {
  const named = process.env[setting];
  if (named) {
    if (!existsSync(named)) throw new Error(`${setting} names ${named}, which does not exist`);
    return named;
  }
  if (!find()) installDebianPackages(packages);
  if (!find()) download();
  const found = find();
  if (found) return found;
  throw new Error(
    `A program is missing. Install it (on Debian: apt-get install ${packages.join(" ")}), ` +
      `or set ${setting} to its executable.`,
  );
}

export const chromiumExecutable = () =>
  locate({
    setting: "CHROMIUM_PATH",
    packages: ["chromium"],
    find: () =>
      onPath("chromium", "chromium-browser", "google-chrome") ??
      [chromium.executablePath()].find(existsSync),
    download: () =>
      spawnSync("npx", ["playwright", "install", "chromium"], { stdio: TO_STANDARD_ERROR }),
  });

export const firefoxExecutable = () =>
  locate({
    setting: "FIREFOX_PATH",
    packages: ["firefox-esr"],
    find: () => onPath("firefox-esr", "firefox"),
  });

export const webkitExecutable = () =>
  locate({
    setting: "WEBKIT_PATH",
    packages: ["webkit2gtk-driver", "xvfb", "xauth"],
    find: () =>
      onPath("xvfb-run") &&
      ["4.1", "4.0"]
        .map((version) => `/usr/lib/${machine()}-linux-gnu/webkit2gtk-${version}/MiniBrowser`)
        .find(existsSync),
  });

export const webkitDriverExecutable = () =>
  locate({
    setting: "WEBKIT_DRIVER_PATH",
    packages: ["webkit2gtk-driver"],
    find: () => onPath("WebKitWebDriver"),
  });

export const gpgExecutable = () =>
  locate({ setting: "GPG_PATH", packages: ["gnupg"], find: () => onPath("gpg") });

export const sshKeygenExecutable = () =>
  locate({
    setting: "SSH_KEYGEN_PATH",
    packages: ["openssh-client"],
    find: () => onPath("ssh-keygen"),
  });
