import { startAdapters } from "./adapters.js";
import { launchBrowser, replaceChooser } from "./browser.js";

/**
 * Opens `url` in a Chromium that reaches virtual USB-serial adapters through its real Web Serial stack.
 * `prepare(context)` runs before the page loads. Further options are those of `launchBrowser`.
 */
export async function openRig({ url, adapters = 1, prepare, ...options }) {
  const { wires, env, stop } = await startAdapters(adapters);
  let context;
  let chosen = 0;
  const close = async () => {
    stop();
    await context?.close();
  };
  try {
    context = await launchBrowser({ url, env, ...options });
    await replaceChooser(context, () => chosen);
    await prepare?.(context);
    const [page] = context.pages();
    await page.goto(url);
    /** Sets the adapter that Connect gets from now on. With null, the user dismisses the chooser. */
    const choose = (adapter) => void (chosen = adapter);
    return { page, context, wire: wires[0], wires, profile: options.profile, choose, close };
  } catch (error) {
    await close();
    throw error;
  }
}
