// Takes the place of addon.ts in a browser bundle, which has no addon to load.

export const isBundled = (): boolean => true;

export function loadAddon(): unknown {
  return undefined;
}
