// Stands for the global `performance` in the bundle, because the first use of that loads a dozen of Node's modules.

export const performance = { now: (): number => 1000 * process.uptime() };
