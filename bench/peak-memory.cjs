// Preloaded into a measured process. At its exit, it writes the peak resident size in KiB to a file.
process.on("exit", () => {
  require("node:fs").writeFileSync(process.env.PEAK_MEMORY_FILE, String(process.resourceUsage().maxRSS));
});
