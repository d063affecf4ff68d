// Runs the debug build of the command.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dump = name => join(root, "snapshots/dumps", name);
export const scratch = mkdtempSync(join(tmpdir(), "savespec-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** Its standard output. Exit code 1, for damage, is no failure here. */
export function savespec(...args) {
  const binary = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug/savespec");
  const run = spawnSync(binary, args, { encoding: "utf8", maxBuffer: 1 << 29 });
  if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(run.stderr);
  return run.stdout;
}
